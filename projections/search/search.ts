import { nodesChangedBy } from "../../domain/events/threads/whole-thread.ts";
import { evolveNode } from "../../domain/evolve.ts";
import { patched } from "../../domain/json.ts";
import { ownershipOf } from "../../domain/people/whose-words.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { writtenAt } from "../../domain/threads/written-at.ts";
import { belongsToWriter, isInConversation } from "../../domain/tree/capabilities.ts";
import { entryOf, type NodeId } from "../../domain/tree/node.ts";
import { editedIn, isLoggedNodeEvent, type LoggedNodeEvent } from "../node-rows.ts";
import { yieldIfBusy } from "../reading/yield-if-busy.ts";
import type { CollectionDraft, View, ViewVault } from "../runner/view.ts";
import { propertyTexts, searchedTexts } from "./documents.ts";
import { indexWordsOf, MARK, monthOf } from "./index-words.ts";
import { type OwnedTexts, ownersOf, TextOwners } from "./text-owners.ts";
import { WORD_RULE } from "./words.ts";

/**
 * A row holds what is needed to work out a node's words afresh. Text from the vault is in `words`
 * alone, so there is one place from which an erasure has to remove it.
 */
export interface SearchRow extends OwnedTexts {
  readonly id: NodeId;
  readonly kind: string;
  readonly month: number;
  readonly name?: string;
  /** The text of each property that an observer may read. The others are not searched. */
  readonly texts?: Readonly<Record<string, string>>;
  /** For a post. */
  readonly board?: NodeId;
  /** It is a post that begins its thread. */
  readonly opens?: true;
  words?: readonly string[];
}

export const search: View = {
  name: "search",
  version: WORD_RULE,
  holdsContent: true,
  collections: {
    nodes: { key: "number", words: "in-order" },
    bodies: { key: "string" },
    erased: { key: "string" },
  },

  async project(rows, events, vault) {
    const nodes = rows.collection<SearchRow>("nodes");
    const mine = new Set(events.filter(isLoggedNodeEvent).filter(({ event }) => CHANGES_ROW.has(event.type)));
    const owners = new TextOwners(rows);
    await nodes.load(editedIn([...mine]));
    await owners.loadBodies([...mine]);
    for (const logged of events) {
      if (!isLoggedNodeEvent(logged)) await owners.fold(logged);
      else if (mine.has(logged)) foldRow(nodes, owners, logged);
    }
    await addWords(nodes, owners, vault);
  },
  splitsChanges: true,
};

/** About what the writer waits for the disk, so that finding words fills those waits and adds little to them. */
const TURN_MS = 2;

const CHANGES_ROW: ReadonlySet<string> = new Set([
  "NodeCreated",
  "NodeRenamed",
  "PropertiesSet",
  "ContentSet",
  "NodeMoved",
  "ThreadSplit",
  "ThreadsMerged",
  "NodePurged",
]);

function foldRow(nodes: CollectionDraft<SearchRow>, owners: TextOwners, logged: LoggedNodeEvent): void {
  const { event } = logged;
  const key = entryOf(event.node);
  const old = nodes.get(key);
  if (event.type === "NodeCreated") {
    const node = evolveNode(undefined, event, logged);
    const { id, kind, content } = node;
    const body = content?.body?.id;
    const message = belongsToWriter(node) ? { owner: ownershipOf(logged, node).owner } : undefined;
    nodes.put({
      key,
      id,
      kind,
      month: monthOf(writtenAt(node)),
      name: node.name || undefined,
      texts: withTexts(undefined, propertyTexts(node, "observer")),
      subject: content?.subject?.id,
      body,
      message,
      bodyOwner: body && !message ? owners.ownerOfBody(body, logged, undefined) : undefined,
      ...(isInConversation(node) && {
        board: node.parent ?? undefined,
        opens: threadOf(node) === id || undefined,
      }),
    });
  }
  if (event.type === "NodeMoved" || event.type === "ThreadSplit" || event.type === "ThreadsMerged") {
    for (const row of nodesChangedBy(event).flatMap((id) => nodes.get(entryOf(id)) ?? [])) {
      const opens = "thread" in event.to ? event.to.thread === row.id || undefined : row.opens;
      if (row.board && (row.board !== event.to.parent || row.opens !== opens))
        nodes.put({ ...row, board: event.to.parent, opens });
    }
  }
  if (!old) return;
  if (event.type === "NodeRenamed") nodes.put({ ...old, name: event.to });
  if (event.type === "PropertiesSet") {
    nodes.put({
      ...old,
      texts: withTexts(old.texts, propertyTexts({ properties: event.to, levels: event.levels }, "observer")),
    });
  }
  if (event.type === "ContentSet" && event.slot === "subject") nodes.put({ ...old, subject: event.to?.id });
  if (event.type === "ContentSet" && event.slot === "body") {
    const body = event.to?.id;
    nodes.put({ ...old, body, bodyOwner: body ? owners.ownerOfBody(body, logged, old.message) : undefined });
  }
  if (event.type === "NodePurged") nodes.remove(key);
}

function withTexts(old: SearchRow["texts"], changes: Record<string, string | null>): SearchRow["texts"] {
  const texts = patched(old, changes);
  return Object.keys(texts).length > 0 ? texts : undefined;
}

async function addWords(
  nodes: CollectionDraft<SearchRow>,
  owners: TextOwners,
  vault: ViewVault,
): Promise<void> {
  const changed = [...nodes.written.values()].filter((row) => row !== null);
  const texts = await searchedTexts(
    vault,
    await owners.survivingTexts(changed.filter(({ subject, body }) => subject ?? body)),
  );
  for (const row of changed) {
    const { kind, month, board, subject = "", body = "" } = row;
    if (body) await yieldIfBusy(TURN_MS);
    const words = [
      indexWordsOf(texts.get(subject) ?? row.name ?? "", [
        texts.get(body) ?? "",
        ...Object.values(row.texts ?? {}),
      ]),
      MARK.kind(kind),
      MARK.month(month),
      MARK.year(Math.floor(month / 12)),
      ...ownersOf(row).map(MARK.owner),
    ];
    if (board) words.push(MARK.post, MARK.board(board));
    else words.push(MARK.notPost);
    if (row.opens) words.push(MARK.opener);
    // The row was made or loaded by this batch, so it is ours to finish.
    row.words = words;
  }
}
