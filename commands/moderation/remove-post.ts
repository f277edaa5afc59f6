import { Type } from "typebox";
import type { Thing } from "../../domain/moderation/case.ts";
import { mayHandle, removalKey } from "../../domain/moderation/case.ts";
import { accountThatWrote } from "../../domain/people/whose-words.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal, notFound } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive, parentOf } from "../../domain/tree/walk.ts";
import type { Context, Decision, PrepareContext, Prepared } from "../decision.ts";
import { accept, defineCommand, made } from "../decision.ts";
import { findAnyPost } from "../find.ts";
import { moveToTrash } from "../nodes/delete-node.ts";
import { restoreNode } from "../nodes/restore-node.ts";
import { commandSchema, NodeName } from "../schema.ts";
import {
  CaseName,
  caseFor,
  handledAlready,
  keepStatement,
  OWN_CASE,
  rulingOn,
  Statement,
} from "./rulings.ts";
import { findThing, LineNumber, prepareLine } from "./things.ts";

/** The chat's own commands, which the core cannot import. */
export type LineCommands = (type: "RemoveLine" | "RestoreLine", thing: Thing) => Prepared[];

export function lineCommands({ commands }: PrepareContext): LineCommands {
  return (type, { node: room, line }) =>
    [commands.get(type) ?? []].flat().map((definition) => ({ command: { type, room, line }, definition }));
}

/** A host takes a post or a line away. Anything else goes to the trash under the usual rights. */
export function removalOf(context: Context, thing: Thing, target: Node, lines: LineCommands): Decision {
  if (thing.line !== undefined) return context.decideAll(lines("RemoveLine", thing));
  if (!isInConversation(target) || !target.parent) return moveToTrash(context, target);
  return accept({ type: "NodeDeleted", node: target.id, name: "", parent: target.parent });
}

export const removePost = defineCommand({
  schema: commandSchema(
    "RemovePost",
    "Takes a post or a chat line away, and tells its writer why. It needs host, and for a page sysop. The result's id is the case.",
    {
      node: NodeName,
      line: LineNumber,
      statement: Statement,
      case: Type.Optional(CaseName),
    },
  ),
  prepare: async (context, command) => ({
    said: await prepareLine(context, command),
    lines: lineCommands(context),
  }),
  decide(context, command, { said, lines }): Decision {
    const { site } = context;
    const thing = findThing(context, command, said);
    if (isRefusal(thing)) return removedAlready(context, command) ?? thing;
    const { node, line, member, target } = thing;
    const one =
      need(context, "host", target, "Removing this") ??
      caseFor(context, command.case, member, (other) => removalKey(other) === removalKey(thing));
    if (isRefusal(one)) return one;
    const statement = keepStatement(context, command.statement);
    if (isRefusal(statement)) return statement;
    const removal = removalOf(context, thing, target, lines);
    if (isRefusal(removal)) return removal;
    const ruling = rulingOn(
      site,
      one,
      { node, line, member },
      { action: "remove", area: node, statement, removed: [{ node, line }] },
    );
    return made(ruling.case, [...removal.events, ruling]);
  },
});

function removedAlready(context: Context, thing: Thing): Refusal | undefined {
  const one = context.site.cases.get(context.site.removals.get(removalKey(thing)) ?? "");
  return one && mayHandle(context, one) ? handledAlready(context, one) : undefined;
}

export const restorePost = defineCommand({
  schema: commandSchema("RestorePost", "Brings back a post that a host removed. It needs host.", {
    node: NodeName,
  }),
  decide(context, command): Decision {
    const post = findAnyPost(context, command.node);
    if (isRefusal(post)) return post;
    if (
      !post ||
      !context.site.removals.get(post.id) ||
      post.status !== "deleted" ||
      !holds(context, "host", post)
    )
      return notFound("removed post");
    return accountThatWrote(context.site, post) === context.caller.account
      ? OWN_CASE
      : restorationOf(context, post);
  },
});

/** If its board has left a private area since, bringing it back would publish it, which is not for a host to do. */
export function restorationOf(context: Context, node: Node): Decision {
  const parent = parentOf(context.site, node);
  if (!isInConversation(node) || node.leftIn || !parent || !isAlive(context.site, parent))
    return restoreNode.decide(context, { type: "RestoreNode", node: node.id }, undefined);
  return (
    need(context, "host", node, "Bringing this back") ??
    accept({ type: "NodeRestored", node: node.id, name: "", parent: parent.id })
  );
}
