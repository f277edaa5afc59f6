import { infoOf } from "../../commands/checks/body.ts";
import type { NodeField } from "../../commands/proposals/bases.ts";
import { isSlot, valueOfField } from "../../commands/proposals/bases.ts";
import { isProvisional } from "../../commands/proposals/provisional-ids.ts";
import type { RehearsedCommand } from "../../commands/proposals/rehearse.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { isEditorEvent, nodeOf } from "../../domain/events.ts";
import type { Json, JsonObject } from "../../domain/json.ts";
import { own, sameJson } from "../../domain/json.ts";
import { withoutDirectionControls } from "../../domain/plain-text.ts";
import { holds, maskOn, readableProperties } from "../../domain/rights/access.ts";
import { pathOf } from "../../domain/tree/locate.ts";
import { isAlive, nodesOf } from "../../domain/tree/walk.ts";
import { propertyField } from "../../domain/undo/decided-field.ts";
import { withArticle } from "../../domain/wording.ts";
import { fileSize } from "../../editors/rendering/fragments.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import type { ProposedDifference } from "./resources.ts";

/** The site without a proposal and with it, as one reader meets them. */
export interface Sides {
  readonly present: Reading;
  readonly preview: Reading;
}

/** What the proposal comes to, node by node. A copy is told by its top alone. */
export async function diffOf(sides: Sides, events: readonly SiteEvent[]): Promise<ProposedDifference[]> {
  const { present, preview } = sides;
  const diff: ProposedDifference[] = [];
  for (const id of new Set(events.flatMap((event) => nodeOf(event) ?? []))) {
    const [old, node] = [present.site.nodes.get(id), preview.site.nodes.get(id)];
    if (!node || !holds(preview, "observer", node)) continue;
    const [wasAlive, isKept] = [old !== undefined && isAlive(present.site, old), isAlive(preview.site, node)];
    const isPartOfCopy =
      node.copyOf &&
      preview.site.nodes.get(node.parent ?? "")?.copyOf &&
      isProvisional(node.parent ?? "") &&
      node.version === 1;
    if ((!old && !isKept) || isPartOfCopy) continue;
    const about = { node: id, path: isKept || !old ? pathOf(preview, node) : pathOf(present, old) };
    if (!old) diff.push({ ...about, field: "kind", from: null, to: node.kind });
    else if (wasAlive !== isKept)
      diff.push({
        ...about,
        field: "status",
        from: wasAlive ? "live" : "deleted",
        to: isKept ? "live" : "deleted",
      });
    if (old?.parent === node.parent && old.order !== node.order)
      diff.push({ ...about, field: "order", from: null, to: "changed" });

    const names = Object.keys({ ...old?.properties, ...node.properties }).map(propertyField);
    const slots = Object.keys({ ...old?.content, ...node.content }).filter((slot) => slot !== "author");
    for (const field of [...(old ? ["name", "parent"] : []), ...names, ...slots]) {
      if (
        sameJson(
          valueOfField(present.site, { node: id, field }),
          valueOfField(preview.site, { node: id, field }),
        )
      )
        continue;
      const [from, to] = await Promise.all(
        [present, preview].map((side) => shownValue(side, { node: id, field })),
      );
      if (!sameJson(from, to) || isSlot(field)) diff.push({ ...about, field, from, to });
    }
    for (const event of events.filter(isEditorEvent))
      if (event.node === id)
        diff.push({ ...about, field: "event", from: null, to: { type: event.type, ...event.data } });
  }
  return diff;
}

/** A field's value as a person would read it, or `null` if this reader may not. */
export async function shownValue(reading: Reading, { node: id, field }: NodeField): Promise<Json> {
  const node = reading.site.nodes.get(id);
  if (!node || !holds(reading, "observer", node)) return null;
  if (field === "name") return node.name;
  if (field === "parent")
    return nodesOf(reading.site, [node.parent ?? ""]).map((parent) => pathOf(reading, parent))[0] ?? null;
  if (!isSlot(field))
    return (
      own(
        readableProperties(node.properties, node.levels, maskOn(reading, node)),
        field.slice("properties.".length),
      ) ?? null
    );
  const info = await infoOf(reading.vault, own(node.content, field));
  if (!info) return null;
  const isText =
    field === "subject" || (field === "body" && reading.kinds.get(node.kind)?.body?.type === "text");
  return isText
    ? ((await reading.vault.texts([info.id])).get(info.id) ?? null)
    : `${info.fileName ?? "A file"} (${fileSize(info.size)})`;
}

/** A command in words: its first event, told as history would. */
export async function summaryOf(
  desk: Desk,
  { preview }: Sides,
  actor: AccountId,
  { command, events }: RehearsedCommand,
): Promise<string> {
  const { site, kinds, vault } = preview;
  const event = events[0]?.event;
  const node = event && site.nodes.get(nodeOf(event) ?? "");
  if (!event || !node || !holds(preview, "observer", node))
    return command.type.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const login = (id: AccountId): string | null => personOf(site, id).login;
  const sentence = await desk.rules.descriptorOf(event).sentence(event, {
    site,
    kinds,
    actor,
    login,
    shown: event as unknown as JsonObject,
    node: node.parent === null ? "the root" : node.name || withArticle(node.kind),
    account: (id) => login(id) ?? `erased account ${id}`,
    place: async (id) =>
      nodesOf(site, [id ?? ""]).map((place) => pathOf(preview, place))[0] ?? "a place that you cannot see",
    thread: async () => "a thread",
    text: async (id) => (await vault.texts([id])).get(id),
  });
  return withoutDirectionControls(sentence);
}
