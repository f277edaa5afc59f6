import type { ReactNode } from "react";
import type { Level, NodeResource } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import { Field, FormDialog, ReasonField, type Values } from "../kit/index.ts";
import { inWords } from "../nodes/node-list.tsx";
import { GrantFields } from "./grant-fields.tsx";
import { principalNamed } from "./principals.tsx";

export function DelegateDialog({ node }: { node: NodeResource }): ReactNode {
  async function onSubmit({ who, level, private: isPrivate, reason }: Values): Promise<void> {
    const grant = { ...(await principalNamed(who)), level: level as Level };
    await send([{ type: "Delegate", node: node.id, ...grant, private: isPrivate ? true : undefined }], {
      reason,
      done: `Gave ${who} the level ${level} on ${inWords([node])}.`,
    });
  }

  return (
    <FormDialog title={`Delegate ${inWords([node])}`} action="Delegate" onSubmit={onSubmit}>
      <p>The level holds here and on everything inside, except in private areas.</p>
      <GrantFields where={node.path === "/" ? "on the whole site" : `in ${inWords([node])}`} />
      {!node.private && node.path !== "/" && (
        <Field
          type="checkbox"
          label="Make it private too"
          name="private"
          hint="Then only those named here, and the managers above, have access."
        />
      )}
      <ReasonField />
    </FormDialog>
  );
}
