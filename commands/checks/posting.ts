import { postsThisMinute } from "../../domain/evolve.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Context } from "../decision.ts";

/** Counts events marked `post`. The count is folded from the log, so it holds across processes. */
export function checkPostingRate(context: Context, place: Node): Refusal | undefined {
  const { site, caller, now, limits } = context;
  const posts = postsThisMinute(site, { actor: caller.account, at: now });
  if (posts < limits.postsPerMinute || holds(context, "host", place)) return undefined;
  return pastLimit(limits, "postsPerMinute", "You are posting too quickly; wait a minute");
}
