import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { Choice, Field, FormDialog, ReasonField, showDialog, until } from "../kit/index.ts";
import { mayHold } from "../nodes/kinds.ts";
import { inWords } from "../nodes/node-list.tsx";
import { session } from "../window/session.ts";
import { send } from "./send.ts";

const HOUR = 3600;
const SPANS = { "An hour": HOUR, "Eight hours": 8 * HOUR, "A day": 24 * HOUR, "A week": 168 * HOUR };

export function LockDialog({ node }: { node: NodeResource }): ReactNode {
  return (
    <FormDialog
      title={`Lock ${inWords([node])}`}
      action="Lock"
      onSubmit={({ seconds, deep, reason }) =>
        send([{ type: "LockNode", node: node.id, seconds: Number(seconds), deep: Boolean(deep) }], { reason })
      }
    >
      <p>Nobody else can edit it until you unlock it or the time is up. A manager can break the lock.</p>
      <Choice label="For" name="seconds">
        {Object.entries(SPANS).map(([label, seconds]) => (
          <option key={label} value={seconds}>
            {label}
          </option>
        ))}
      </Choice>
      {mayHold(node) && <Field type="checkbox" label="Lock everything in it too" name="deep" />}
      <ReasonField />
    </FormDialog>
  );
}

/** One's own lock ends at once. Breaking somebody else's is confirmed first. */
export function unlock(node: NodeResource): Promise<unknown> {
  const { lock } = node;
  const end = (reason?: string): Promise<unknown> =>
    send([{ type: "UnlockNode", node: node.id }], { reason });
  if (!lock || lock.holder.id === session.get()?.me?.id) return end();
  return showDialog(
    <FormDialog
      title={`Break the lock on ${inWords([node])}?`}
      action="Break lock"
      danger
      onSubmit={({ reason }) => end(reason)}
    >
      <p>
        {lock.holder.displayName} holds it {until(lock.until)}, and may be in the middle of something. The
        history will show that you broke it.
      </p>
      <ReasonField />
    </FormDialog>,
  );
}
