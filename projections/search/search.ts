import { isErased } from "../../commands/ports/vault.ts";
import { isEditorEvent } from "../../domain/events.ts";
import { type Json, own, patched } from "../../domain/json.ts";
import { maskOf, reaches } from "../../domain/rights/levels.ts";
import { entryOf, isNodeId, type Node, type NodeId } from "../../domain/tree/node.ts";
import { editedIn, isLoggedNodeEvent, type LoggedNodeEvent } from "../node-rows.ts";
import { breathe } from "../reading/breathe.ts";
import type { CollectionDraft, RowDraft, View, ViewVault } from "../runner/view.ts";
import { textOf, wordsOf } from "./words.ts";

const LARGEST_TEXT = 1024 * 1024;
/** A repeated word does no harm, so they are only weeded out of long texts. */
const FEW_WORDS = 32;

/**
 * A row holds what is needed to work out a node's words afresh. Text from the vault is in `words`
 * alone, so there is one place from which an erasure has to remove it.
 */
export interface SearchRow {
  readonly key: number;
  readonly id: NodeId;
  readonly name: string;
  /** The text of each property that an observer may read. The others are not searched. */
  readonly texts: Readonly<Record<string, string>>;
  readonly subject?: string;
  readonly body?: string;
  words?: readonly string[];
}

export const search: View = {
  name: "search",
  version: 1,
  holdsContent: true,
  collections: { nodes: { key: "number", words: true }, erased: { key: "string" } },

  async project(rows, events, vault) {
    const nodes = rows.collection<SearchRow>("nodes");
    const mine = events.filter(isLoggedNodeEvent).filter(({ event }) => CHANGES_WORDS.has(event.type));
    await nodes.load(editedIn(mine));
    for (const logged of mine) foldRow(nodes, logged);
    for (const { event } of events) {
      if (!isEditorEvent(event) && event.type === "AccountErased") await foldErasure(rows, event.account);
    }
    await addWords(rows, vault);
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

function foldRow(nodes: CollectionDraft<SearchRow>, { event }: LoggedNodeEvent): void {
  const key = entryOf(event.node);
  const old = nodes.get(key);
  if (event.type === "NodeCreated") {
    const { node: id, name, content } = event;
    const texts = patched(undefined, textsOf(event.properties, event.levels));
    nodes.put({ key, id, name, texts, subject: content?.subject?.id, body: content?.body?.id });
  }
  if (!old) return;
  if (event.type === "NodeRenamed") nodes.put({ ...old, name: event.to });
  if (event.type === "PropertiesSet") {
    nodes.put({ ...old, texts: patched(old.texts, textsOf(event.to, event.levels)) });
  }
  if (event.type === "ContentSet" && (event.slot === "subject" || event.slot === "body")) {
    nodes.put({ ...old, [event.slot]: event.to?.id });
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

/** Marks an author as erased, and puts their nodes up for new words, whether or not the vault has caught up. */
async function foldErasure(rows: RowDraft, account: string): Promise<void> {
  rows.collection("erased").put({ key: account });
  const nodes = rows.collection<SearchRow>("nodes");
  const theirs = await nodes.findStored({
    words: [{ text: `:by:${account}` }],
    limit: Number.MAX_SAFE_INTEGER,
  });
  for (const row of theirs) if (!nodes.written.has(row.key)) nodes.put(row);
}

async function addWords(rows: RowDraft, vault: ViewVault): Promise<void> {
  const nodes = rows.collection<SearchRow>("nodes");
  const erased = rows.collection("erased");
  const changed = [...nodes.written.values()].filter((row) => row !== null);
  const withText = changed.filter(({ subject, body }) => subject ?? body);
  const ids = withText.flatMap(({ subject, body }) => [subject, body]).filter((id) => id !== undefined);
  const entries = ids.length > 0 ? [...(await vault.describe(ids)).values()] : [];
  const infos = entries.flatMap((entry) => (isErased(entry) ? [] : entry));
  await erased.load(infos.map(({ author }) => author));
  const readable = infos.filter(
    ({ author, mediaType, size }) =>
      !erased.get(author) && mediaType.startsWith("text/") && size <= LARGEST_TEXT,
  );
  const authors = new Map(readable.map(({ id, author }) => [id, author]));
  const texts = readable.length > 0 ? await vault.texts([...authors.keys()]) : undefined;

  for (const row of changed) {
    const { subject = "", body = "" } = row;
    if (body) await breathe();
    const words = wordsOf(`${Object.values(row.texts).join(" ")} ${texts?.get(body) ?? ""}`);
    // Marked words start with a colon, which no query's word does.
    for (const word of wordsOf(texts?.get(subject) ?? row.name)) words.push(word, `:name:${word}`);
    for (const id of [subject, body]) if (authors.has(id)) words.push(`:by:${authors.get(id)}`);
    // The row was made or loaded by this batch, so it is ours to finish.
    row.words = words.length > FEW_WORDS ? [...new Set(words)] : words;
  }
}
