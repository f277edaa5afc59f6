import { Type } from "typebox";
import { invalid, isRefusal, notFound, type Refusal, refuse } from "../../domain/refusal.ts";
import { holds, maySee } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { hasMessage, isLive, openerOf, type Thread, threadAround } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import { parentOf } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";
import { findAnyPost } from "../find.ts";

export const ThreadName = Type.String({
  minLength: 1,
  description: "A thread's id, or its first message's path or $ref.",
});

export interface FoundThread extends Thread {
  /** The message that the command named, which may be in the trash or purged. */
  readonly named: Node;
  readonly boardNode: Node;
}

/** A thread that the caller hosts. It may be in the trash, where only its hosts know of it. */
export function findHostedThread(context: Context, name: string, doing: string): FoundThread | Refusal {
  const { site } = context;
  const named = findAnyPost(context, name);
  if (isRefusal(named)) return named;
  const boardNode = named && parentOf(site, named);
  if (
    !named ||
    !boardNode ||
    !context.kinds.get(named.kind)?.answers?.includes("thread") ||
    !maySee(context, boardNode)
  )
    return notFound("thread");
  const thread = threadAround(named);
  const isHost = holds(context, "host", boardNode);
  const isRestorable = (message?: Node): boolean =>
    message?.deletedWith !== undefined && holds(context, "host", message);
  const isKnown = isHost
    ? hasMessage(site, thread, ({ id, status }) => status === "live" || isRestorable(site.nodes.get(id)))
    : holds(context, "observer", boardNode) && hasMessage(site, thread, isLive);
  const isReply = named.id !== thread.id;
  if (!isKnown || (isReply && !isLive(named) && !(isHost && named.deletedWith))) return notFound("thread");
  return need(context, "host", boardNode, doing) ?? { ...thread, named, boardNode };
}

/** As `findHostedThread`, by the thread's own id alone: after a merge, an old id must not act on the other thread. */
export function findThread(
  context: Context,
  name: string,
  doing: string,
  field = "thread",
): FoundThread | Refusal {
  const thread = findHostedThread(context, name, doing);
  if (isRefusal(thread) || thread.named.id === thread.id || !openerOf(context.site, thread)) return thread;
  return invalid(
    field,
    `${thread.named.id} is a reply in the thread ${thread.id}. Name the thread by that id.`,
  );
}

export function findLiveThread(
  context: Context,
  name: string,
  doing: string,
  field?: string,
): FoundThread | Refusal {
  const thread = findThread(context, name, doing, field);
  if (isRefusal(thread) || hasMessage(context.site, thread, isLive)) return thread;
  return refuse("not-found", "This thread has been deleted. Restore it first.");
}
