import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import type { Evidence, Thing } from "../../domain/moderation/case.ts";
import { accountThatWrote } from "../../domain/people/whose-words.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal, notFound } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Context, PrepareContext } from "../decision.ts";
import { findOpened } from "../find.ts";
import type { History } from "../ports/history.ts";

export const LineNumber = Type.Optional(
  Type.Integer({ minimum: 1, description: "For a chat room: the line." }),
);

export type Line = Awaited<ReturnType<History["lineIn"]>>;

export interface FoundThing extends Thing {
  readonly target: Node;
  /** Who wrote it. For a page, that is whoever last changed it. */
  readonly member: AccountId | undefined;
  readonly evidence: Evidence;
}

/** The state knows how many lines a room has, but not who said them. */
export async function prepareLine(
  context: PrepareContext,
  { node, line }: { readonly node: string; readonly line?: number },
): Promise<Line> {
  if (line === undefined) return undefined;
  await context.refresh();
  const room = findOpened(context, node);
  return isRefusal(room) ? undefined : context.history.lineIn(room.id, line);
}

/** What the caller may not open is answered as if it did not exist. */
export function findThing(
  context: Context,
  command: { readonly node: string; readonly line?: number },
  said: Line,
): FoundThing | Refusal {
  const { line } = command;
  const target = findOpened(context, command.node);
  if (isRefusal(target) || !holds(context, "observer", target)) return notFound("node");
  if (line !== undefined) {
    return said && !said.removed
      ? {
          node: target.id,
          line,
          target,
          member: said.author,
          evidence: { body: said.text, place: target.id },
        }
      : notFound("line");
  }
  if (!context.kinds.get(target.kind)?.body)
    return invalid("node", 'Name a post, a page, a file, or a chat room with its "line".');
  const { subject, body } = target.content ?? {};
  const isPost = belongsToWriter(target);
  const evidence = { subject: subject?.id, body: body?.id, place: (isPost && target.parent) || target.id };
  return {
    node: target.id,
    target,
    member: isPost ? accountThatWrote(context.site, target) : target.updatedBy,
    evidence,
  };
}
