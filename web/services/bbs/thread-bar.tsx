import { ArrowLeft, Lock, LockOpen, Pin, PinOff, Split } from "lucide-react";
import type { ReactNode } from "react";
import type { NodeResource, ThreadResource, ViewContext } from "../../../client/index.ts";
import { attempt, Button, counted, MoreMenu, reaches, showDialog } from "../../kit/index.ts";
import { SplitDialog } from "./hosting/split-dialog.tsx";
import { threadActions } from "./hosting/thread-actions.tsx";

interface Props {
  readonly context: ViewContext;
  readonly thread: ThreadResource;
  readonly board: NodeResource;
  /** The messages chosen so far, while a host is splitting the thread. */
  readonly splitting: readonly string[] | undefined;
  onSplitting(messages: readonly string[] | undefined): void;
}

/** Above a thread: the way back to its board, its marks, and what a host can do to it. */
export function ThreadBar({ context, thread, board, splitting, onSplitting }: Props): ReactNode {
  const { id, pinned, closed, messages } = thread;
  if (splitting) {
    return (
      <div className="row wrap thread-bar">
        <span className="grow">Tick the messages that belong in a new thread.</span>
        <Button
          look="primary"
          isDisabled={splitting.length === 0}
          onPress={() => showDialog(<SplitDialog context={context} messages={splitting} />)}
        >
          Split off {counted(splitting.length, "message")}…
        </Button>
        <Button onPress={() => onSplitting(undefined)}>Cancel</Button>
      </div>
    );
  }

  const set = (name: string, on: boolean): Promise<void> =>
    attempt(() =>
      context.client.change({ type: "SetProperties", node: id, properties: { [name]: on || null } }),
    );
  const [, placing = []] = threadActions(context, [thread], () => context.open(board.id));
  return (
    <div className="row wrap">
      <a className="row tight" href={`/n/${board.id}`}>
        <ArrowLeft /> {board.name}
      </a>
      {pinned && <span className="badge">Pinned</span>}
      {closed && <span className="badge">Closed</span>}
      <span className="grow" />
      {reaches(board.level, "host") && (
        <>
          <Button icon={pinned ? PinOff : Pin} onPress={() => set("pinned", !pinned)}>
            {pinned ? "Unpin" : "Pin"}
          </Button>
          <Button icon={closed ? LockOpen : Lock} onPress={() => set("closed", !closed)}>
            {closed ? "Reopen" : "Close thread"}
          </Button>
          <MoreMenu
            label="Actions for this thread"
            groups={[
              [messages > 1 && { label: "Split…", icon: <Split />, run: () => onSplitting([]) }],
              placing,
            ]}
          />
        </>
      )}
    </div>
  );
}
