import { isErased } from "../../commands/ports/vault.ts";
import { evolveNode } from "../../domain/evolve.ts";
import { type Json, own, patched } from "../../domain/json.ts";
import { ownershipOf } from "../../domain/people/whose-words.ts";
import { maskOf, reaches } from "../../domain/rights/levels.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import { entryOf, isNodeId, type Node, type NodeId } from "../../domain/tree/node.ts";
import { editedIn, isLoggedNodeEvent, type LoggedNodeEvent } from "../node-rows.ts";
import { yieldIfBusy } from "../reading/yield-if-busy.ts";
import type { CollectionDraft, View, ViewVault } from "../runner/view.ts";
import { type OwnedTexts, ownersOf, ownerWord, TextOwners } from "./text-owners.ts";
import { textOf, wordsOf } from "./words.ts";

const LARGEST_TEXT = 1024 * 1024;
/** A repeated word does no harm, so they are only weeded out of long texts. */
const FEW_WORDS = 32;

/**
 * A row holds what is needed to work out a node's words afresh. Text from the vault is in `words`
 * alone, so there is one place from which an erasure has to remove it.
 */
export interface SearchRow extends OwnedTexts {
  readonly id: NodeId;
  readonly name: string;
  /** The text of each property that an observer may read. The others are not searched. */
  readonly texts: Readonly<Record<string, string>>;
  words?: readonly string[];
}

export const search: View = {
  name: "search",
  version: 2,
  holdsContent: true,
  collections: {
    nodes: { key: "number", words: true },
    bodies: { key: "string" },
    erased: { key: "string" },
  },

  async project(rows, events, vault) {
    const nodes = rows.collection<SearchRow>("nodes");
    const mine = events.filter(isLoggedNodeEvent).filter(({ event }) => CHANGES_WORDS.has(event.type));
    const owners = new TextOwners(rows);
    await nodes.load(editedIn(mine));
    await owners.loadBodies(mine);
    for (const logged of events) {
      if (isLoggedNodeEvent(logged)) foldRow(nodes, owners, logged);
      else await owners.fold(logged);
    }
    await addWords(nodes, owners, vault);
  },
  splitsChanges: true,
};

const CHANGES_WORDS: ReadonlySet<string> = new Set([
  "NodeCreated",
  "NodeRenamed",
  "PropertiesSet",
  "ContentSet",
  "NodePurged",
]);

function foldRow(nodes: CollectionDraft<SearchRow>, owners: TextOwners, logged: LoggedNodeEvent): void {
  const { event } = logged;
  const key = entryOf(event.node);
  const old = nodes.get(key);
  if (event.type === "NodeCreated") {
    const { node: id, name, content } = event;
    const texts = patched(undefined, textsOf(event.properties, event.levels));
    const body = content?.body?.id;
    const message = belongsToWriter(event)
      ? ownershipOf(logged, evolveNode(undefined, event, logged))
      : undefined;
    const bodyOwner = body && !message ? owners.ownerOfBody(body, logged, undefined) : undefined;
    nodes.put({ key, id, name, texts, subject: content?.subject?.id, body, message, bodyOwner });
  }
  if (!old) return;
  if (event.type === "NodeRenamed") nodes.put({ ...old, name: event.to });
  if (event.type === "PropertiesSet") {
    nodes.put({ ...old, texts: patched(old.texts, textsOf(event.to, event.levels)) });
  }
  if (event.type === "ContentSet" && event.slot === "subject") nodes.put({ ...old, subject: event.to?.id });
  if (event.type === "ContentSet" && event.slot === "body") {
    const body = event.to?.id;
    nodes.put({ ...old, body, bodyOwner: body ? owners.ownerOfBody(body, logged, old.message) : undefined });
  }
  if (event.type === "NodePurged") nodes.remove(key);
}

function textsOf(properties: Node["properties"], levels: Node["levels"]): Record<string, string | null> {
  // Begun as a copy, so that a property named `__proto__` is set like any other.
  const texts: Record<string, Json> = { ...properties };
  for (const name of Object.keys(texts)) {
    const text = reaches(maskOf("observer"), own(levels, name) ?? "viewer") ? textOf(texts[name]) : "";
    texts[name] = text === "" || isNodeId(text) ? null : text;
  }
  return texts as Record<string, string | null>;
}

async function addWords(
  nodes: CollectionDraft<SearchRow>,
  owners: TextOwners,
  vault: ViewVault,
): Promise<void> {
  const changed = [...nodes.written.values()].filter((row) => row !== null);
  const ids = await owners.survivingTexts(changed.filter(({ subject, body }) => subject ?? body));
  const entries = ids.length > 0 ? [...(await vault.describe(ids)).values()] : [];
  const readable = entries.filter(
    (entry) => !isErased(entry) && entry.mediaType.startsWith("text/") && entry.size <= LARGEST_TEXT,
  );
  const texts = readable.length > 0 ? await vault.texts(readable.map(({ id }) => id)) : undefined;

  for (const row of changed) {
    const { subject = "", body = "" } = row;
    if (body) await yieldIfBusy();
    const words = wordsOf(`${Object.values(row.texts).join(" ")} ${texts?.get(body) ?? ""}`);
    // Marked words start with a colon, which no query's word does.
    for (const word of wordsOf(texts?.get(subject) ?? row.name)) words.push(word, `:name:${word}`);
    if (subject || body) words.push(...ownersOf(row).map(ownerWord));
    // The row was made or loaded by this batch, so it is ours to finish.
    row.words = words.length > FEW_WORDS ? [...new Set(words)] : words;
  }
}
