import { Type } from "typebox";
import { isRefusal } from "../../domain/refusal.ts";
import { isPlaceholder } from "../../domain/rights/access.ts";
import { needToRename } from "../../domain/rights/actions.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { locate } from "../../domain/tree/locate.ts";
import { cleanName } from "../../domain/tree/names.ts";
import type { ContentRef, Node } from "../../domain/tree/node.ts";
import { cleanSubject, holdsBytes, keepSubject } from "../checks/body.ts";
import { checkNameFree } from "../checks/placement.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { findSubject } from "../find.ts";
import { holdEdit } from "../moderation/hold.ts";
import { commandSchema, onNode } from "../schema.ts";

export const renameNode = defineCommand({
  schema: commandSchema("RenameNode", "Gives a node another name, or a message another subject.", {
    ...onNode,
    name: Type.String(),
  }),

  /** Gives the message's present subject if the command asks for that very text, so that nothing need change. */
  async prepare(context, command, vault): Promise<ContentRef | undefined> {
    const subject = locate(context, command.node)?.content?.subject;
    return (await holdsBytes(vault, subject, command.name.trim())) ? subject : undefined;
  },

  decide(context, command, unchanged): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const denial = needToRename(context, node);
    if (denial) return denial;
    if (isNamedBySubject(node)) return setSubject(context, node, command.name, unchanged);

    const name = cleanName(command.name);
    if (isRefusal(name)) return name;
    // "Nothing to do" would confirm a guess at a placeholder's name.
    if (name === node.name && !isPlaceholder(context, node)) return accept();
    return (
      checkNameFree(context, node.parent ?? "", { ...node, name }) ??
      accept({ type: "NodeRenamed", node: node.id, from: node.name, to: name })
    );
  },
});

function setSubject(context: Context, node: Node, typed: string, unchanged?: ContentRef): Decision {
  const from = node.content?.subject ?? null;
  if (unchanged && unchanged.id === from?.id) return accept();
  const subject = cleanSubject(typed);
  const held = isRefusal(subject) ? subject : holdEdit(context, node, "subject", subject);
  if (held) return held;
  const to = keepSubject(context, typed);
  return isRefusal(to) ? to : accept({ type: "ContentSet", node: node.id, slot: "subject", from, to });
}
