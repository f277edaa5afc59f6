import { isRunning } from "../../domain/clock.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { pastLimit } from "../../domain/limits.ts";
import { countLately, isMembersEdit } from "../../domain/pace.ts";
import { mentionedIn } from "../../domain/people/mentions.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Context } from "../decision.ts";

/** Counts events marked `post`. The count is folded from the log, so it holds across processes. */
export function checkPostingRate(context: Context, place: Node): Refusal | undefined {
  const { site, caller, now, limits } = context;
  const posts = countLately(site.posts, { actor: caller.account, at: now });
  const { isNew, lastPostAt } = site.accounts.get(caller.account) ?? {};
  const isHasty =
    isNew &&
    lastPostAt &&
    isRunning(Date.parse(lastPostAt), limits.newMemberPostSeconds * 1000, Date.parse(now));
  if ((posts < limits.postsPerMinute && !isHasty) || context.isProposed || holds(context, "host", place))
    return undefined;
  if (isHasty) return pastLimit(limits, "newMemberPostSeconds", "A new member waits a little between posts");
  return pastLimit(limits, "postsPerMinute", "You are posting too quickly; wait a minute");
}

/** It is asked of every event, so no command, be it an undo or a third party's, can get round it. */
export function checkEditingRate(context: Context, event: SiteEvent): Refusal | undefined {
  const { site, caller, now, limits } = context;
  const edits = countLately(site.edits, { actor: caller.account, at: now });
  if (edits < limits.editsPerMinute || caller.via || !isMembersEdit(site, event, caller.account)) {
    return undefined;
  }
  return pastLimit(limits, "editsPerMinute", "You are editing too quickly; wait a minute");
}

export function checkMentions(context: Context, place: Node, text: string): Refusal | undefined {
  const { site, limits } = context;
  if (mentionedIn(site, text).length <= limits.mentionsPerPost || holds(context, "host", place))
    return undefined;
  return pastLimit(limits, "mentionsPerPost", "This names too many members");
}
