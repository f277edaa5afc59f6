import { Type } from "typebox";
import { isRefusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { checkNoCycle } from "../checks/placement.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { findKind, findOpened, findSubject } from "../find.ts";
import { Before, commandSchema, NodeName, onNode } from "../schema.ts";
import { newNode } from "./create-node.ts";

export const linkNode = defineCommand({
  schema: commandSchema("LinkNode", "Shows a node in one more place. The link adds no rights.", {
    ...onNode,
    parent: NodeName,
    name: Type.Optional(Type.String({ description: "The target's name by default." })),
    before: Before,
  }),

  decide(context, command): Decision {
    const named = findSubject(context, command);
    // A link to a link leads straight to that link's target, so there are no chains to follow.
    const target = isRefusal(named) ? named : findOpened(context, named.id);
    if (isRefusal(target)) return target;
    const parent = findOpened(context, command.parent);
    if (isRefusal(parent)) return parent;
    const kind =
      need(context, "observer", target, "Linking to this") ??
      need(context, "sysop", parent, "Putting a link there") ??
      checkNoCycle(context, parent, target.id) ??
      findKind(context, { kind: "link" });
    if (isRefusal(kind)) return kind;

    // A message's subject must stay out of the log, so it cannot lend the link its name.
    const name = command.name ?? (target.name || `Link to ${target.kind} ${target.id}`);
    const link = newNode(context, { parent, kind, name, before: command.before });
    return isRefusal(link) ? link : made(link.node, [{ ...link, target: target.id }]);
  },
});
