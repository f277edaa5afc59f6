import { actorOf } from "../../domain/change.ts";
import { isEditorEvent, nodeOf } from "../../domain/events.ts";
import type { JsonObject } from "../../domain/json.ts";
import { levelOf } from "../../domain/rights/levels.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import { presentEvent } from "../reading/present-events.ts";
import { presentKeyUse } from "../reading/present-keys.ts";
import { personOf, type Reading } from "../reading/reading.ts";
import type { AuditEntry, DifferenceResource } from "../resources.ts";
import { PastTree, type Versions } from "./past-tree.ts";
import { type EditorSentence, sentenceOf } from "./sentences.ts";

/** One change in words and values. With `more`, `events` are only its first few. */
export async function auditEntry(
  reading: Reading,
  versions: Versions,
  { events, more }: { readonly events: readonly ShownEvent[]; readonly more: boolean },
  ofEditor: EditorSentence,
): Promise<AuditEntry> {
  const { logged, reason } = events[0] as ShownEvent;
  // Making a token and attaching it are only the means by which something is delegated,
  // and a former member is only added for the sake of a message.
  const isMeans = ({ logged: { event } }: ShownEvent): boolean =>
    !isEditorEvent(event) &&
    (event.type === "TokenCreated" ||
      event.type === "FormerMemberAdded" ||
      (event.type === "TokenSet" && event.from.private === event.to.private));
  const told = events.every(isMeans) ? events : events.filter((shown) => !isMeans(shown));
  const sentences = await Promise.all(
    told
      .slice(0, told.length > 2 ? 1 : 2)
      .map((shown) => sentenceOf(shown, new PastTree(reading, versions, shown.logged.position), ofEditor)),
  );
  const rest = told.length > 2 ? `, and ${more ? "over " : ""}${told.length - 1} more` : "";
  return {
    change: logged.change,
    position: Number(logged.change) + logged.count - 1,
    at: logged.at,
    actor: personOf(reading.site, actorOf(logged)),
    via: logged.via,
    key: logged.key === undefined ? undefined : await presentKeyUse(reading, logged.key),
    job: logged.job,
    reason,
    summary: logged.position === 1 ? "Founded the site" : sentences.join("; ") + rest,
    events: events.map((shown) => presentEvent(shown, reading.eventSource)),
    diff: events.flatMap(differencesOf),
    more,
  };
}

/** Old and new values, a field at a time. */
function differencesOf({ logged: { event }, data }: ShownEvent): DifferenceResource[] {
  const node = nodeOf(event) ?? null;
  const { from = null, to = null } = data;
  const fields = (before: unknown, after: unknown, prefix = ""): DifferenceResource[] =>
    Object.entries(after as JsonObject)
      .map(([name, value]) => ({
        node,
        field: prefix + name,
        from: (before as JsonObject | null)?.[name] ?? null,
        to: value,
      }))
      .filter((difference) => difference.from !== difference.to);
  if (isEditorEvent(event)) return [];
  switch (event.type) {
    case "NodeCreated":
      return [...fields(null, { name: event.name || null }), ...fields(null, data.properties, "properties.")];
    case "NodeRenamed":
      return [{ node, field: "name", from, to }];
    case "PropertiesSet":
      return fields(from, to, "properties.");
    case "NodeMoved":
    case "TokenSet":
      return fields(from, to);
    case "ContentSet":
      return [{ node, field: event.slot, from: event.from?.id ?? null, to: event.to?.id ?? null }];
    case "Granted":
    case "Revoked":
      return [{ node, field: "level", from: levelOf(event.from), to: levelOf(event.to) }];
    default:
      return [];
  }
}
