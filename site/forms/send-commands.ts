import { noteAttempt } from "../../api/http/attempt.ts";
import { sha256Of } from "../../commands/content.ts";
import type { Command } from "../../commands/decision.ts";
import type { CommandResult } from "../../domain/change.ts";
import type { JsonObject } from "../../domain/json.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal } from "../../domain/refusal.ts";
import type { MemberVisit } from "../account/account-page.ts";
import type { Visit } from "../visit.ts";

/**
 * The hidden field by which a form that is sent twice acts once. It changes with each post of the member's, so the
 * same words can be posted again later, and otherwise stays, so that a page's ETag does.
 */
export function onceField({ reading: { site, caller } }: Visit): { once: string } {
  const tally = site.posts.get(caller.account ?? "");
  return { once: `${tally?.since ?? 0}-${tally?.count ?? 0}` };
}

/**
 * Sends a form's commands as one change, and gives their results as one. With `sameAs`, a second form with the same
 * `once` and the same values is a repeat, and gets the first one's result where that is known.
 */
export async function sendCommands(
  { desk, caller, metrics, response, value }: MemberVisit,
  commands: readonly Command[],
  sameAs?: unknown,
): Promise<(CommandResult & JsonObject) | Refusal> {
  const idempotencyKey =
    sameAs === undefined ? undefined : `form ${sha256Of(JSON.stringify([value("once"), sameAs]))}`;
  noteAttempt(response, { account: caller.account, commands });
  const outcome = await desk.changes.submit({ caller, commands, idempotencyKey });
  // Files that are sent twice are two uploads, so the repeat's commands differ in their ids.
  if (isRefusal(outcome)) return outcome.code === "idempotency-key-reused" ? {} : outcome;
  metrics.accepted(commands);
  return "job" in outcome ? {} : Object.assign({ change: outcome.change }, ...outcome.results);
}
