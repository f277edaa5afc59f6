import { actorIdNamed } from "../../domain/actors.ts";
import { notFound, orThrow, Refused } from "../../domain/refusal.ts";
import { holds, isAdministrator, isPlaceholder } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { byId, locate } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Reading } from "../reading/reading.ts";
import { type AuditFilter, boundsOf } from "./find-events.ts";

/** A filter as people write it, on the command line or in a query string. */
export interface AuditQuestion {
  readonly node?: string;
  readonly under?: string;
  readonly actor?: string;
  readonly type?: string;
  readonly job?: string;
  readonly key?: string;
  readonly from?: string;
  readonly to?: string;
  readonly posts?: boolean;
}

export async function auditFilterOf(reading: Reading, question: AuditQuestion): Promise<AuditFilter> {
  const node = question.node === undefined ? undefined : nodeWithHistory(reading, question.node);
  if (node) orThrow(need(reading, "sysop", node, "Reading history"));
  return {
    ...(await boundsOf(reading, question)),
    node: node?.id,
    under: question.under === undefined ? undefined : nodeWithHistory(reading, question.under).id,
    actor: question.actor === undefined ? undefined : actorNamed(reading, question.actor),
    type: question.type,
    job: question.job,
    key: question.key,
    posts: question.posts ?? ((node !== undefined && isInConversation(node)) || undefined),
  };
}

/** A node that is in the trash, or purged, still has a history for the sysops of where it stood. */
export function nodeWithHistory(reading: Reading, name: string): Node {
  const gone = byId(reading.site, name);
  const mayKnow =
    gone && holds(reading, "sysop", gone) && (!isPlaceholder(reading, gone) || isAdministrator(reading));
  return orThrow(locate(reading, name) ?? (mayKnow ? gone : notFound("node")));
}

/** Only administrators are told that a login does not exist. For others it just matches nothing. */
function actorNamed(reading: Reading, name: string): string {
  const id = actorIdNamed(reading.site, name);
  if (!id && isAdministrator(reading)) throw new Refused(notFound("account"));
  return id ?? "nobody";
}
