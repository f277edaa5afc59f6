import { actorOf } from "../../domain/change.ts";
import type { DescriptorOf } from "../../domain/events.ts";
import { nodeOf } from "../../domain/events.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import type { Site } from "../../domain/site.ts";
import { presentEvent } from "../reading/present-events.ts";
import { presentKeyUse } from "../reading/present-keys.ts";
import { personOf, type Reading } from "../reading/reading.ts";
import type { AuditEntry, DifferenceResource, PersonResource } from "../resources.ts";
import { PastTree } from "./past-tree.ts";
import { sentenceOf } from "./sentences.ts";
import type { Versions } from "./versions.ts";

/** One change in words and values. With `more`, `events` are only its first few. */
export async function auditEntry(
  reading: Reading,
  versions: Versions,
  { events, more }: { readonly events: readonly ShownEvent[]; readonly more: boolean },
  descriptorOf: DescriptorOf,
): Promise<AuditEntry> {
  const { logged, reason } = events[0] as ShownEvent;
  const isIncidental = ({ logged: { event } }: ShownEvent): boolean =>
    descriptorOf(event).isIncidental?.(event) ?? false;
  const told = events.every(isIncidental) ? events : events.filter((shown) => !isIncidental(shown));
  const sentences = await Promise.all(
    told
      .slice(0, told.length > 2 ? 1 : 2)
      .map((shown) =>
        sentenceOf(shown, new PastTree(reading, versions, shown.logged.position), descriptorOf),
      ),
  );
  const rest = told.length > 2 ? `, and ${more ? "over " : ""}${told.length - 1} more` : "";
  const proposal = publicationOf(reading.site, events);
  return {
    change: logged.change,
    position: Number(logged.change) + logged.count - 1,
    at: logged.at,
    actor: personOf(reading.site, actorOf(logged)),
    via: logged.via,
    key: logged.key === undefined ? undefined : await presentKeyUse(reading, logged.key),
    job: logged.job,
    reason,
    summary: logged.position === 1 ? "Founded the site" : sentences.join("; ") + rest + credits(proposal),
    proposal,
    events: events.map((shown) => presentEvent(shown, reading.eventSource)),
    diff: events.flatMap((shown) => differencesOf(shown, descriptorOf)),
    more,
  };
}

function publicationOf(site: Site, events: readonly ShownEvent[]): AuditEntry["proposal"] {
  const published = events.find(({ logged }) => logged.published)?.logged.published;
  if (!published) return undefined;
  const approvers = (site.proposals.get(published.proposal)?.approvers ?? []).map((id) => personOf(site, id));
  return {
    id: published.proposal,
    author: personOf(site, published.author),
    approvers,
    publisher: personOf(site, published.by),
  };
}

function credits(proposal: AuditEntry["proposal"]): string {
  if (!proposal) return "";
  const { author, approvers, publisher } = proposal;
  const nameOf = ({ login, displayName }: PersonResource): string => login ?? displayName;
  const approval = approvers.length > 0 ? `, approved by ${approvers.map(nameOf).join(" and ")}` : "";
  const isNamed = [author, ...approvers].some(({ id }) => id === publisher.id);
  return ` (proposed by ${nameOf(author)}${approval}${isNamed ? "" : `, published by ${nameOf(publisher)}`})`;
}

function differencesOf(
  { logged: { event }, data }: ShownEvent,
  descriptorOf: DescriptorOf,
): DifferenceResource[] {
  const node = nodeOf(event) ?? null;
  return descriptorOf(event)
    .diff(event, data)
    .map((difference) => ({ node, ...difference }));
}
