import { accessAfter, accessBefore } from "../../domain/access-snapshot.ts";
import { actorOf, type LoggedEvent } from "../../domain/change.ts";
import { nodesChangedBy } from "../../domain/events/threads/whole-thread.ts";
import type { NodeEvent } from "../../domain/events.ts";
import { contentOf, isPost, nodeOf } from "../../domain/events.ts";
import { evolveNode } from "../../domain/evolve.ts";
import { writerOf } from "../../domain/people/whose-words.ts";
import { belongsToWriter, isInConversation } from "../../domain/tree/capabilities.ts";
import { entryOf, type NodeId, ROOT } from "../../domain/tree/node.ts";
import type { LoggedNodeEvent } from "../node-rows.ts";
import { isLoggedNodeEvent } from "../node-rows.ts";
import type { CollectionDraft, View } from "../runner/view.ts";
import type { Query, RowReader } from "../runner/view-store.ts";
import { type HistoryRow, nodeIn, TAG, versionAt } from "./history-row.ts";
import { catchUpMessages, type PlacingRow, versionAfter } from "./thread-versions.ts";

export const history: View = {
  name: "history",
  version: 4,
  collections: {
    events: {
      key: "number",
      words: true,
      indexes: [
        ["entry", "key"],
        ["placedIn", "placedAs"],
      ],
    },
    placings: { key: "string", indexes: [["placedIn", "placedAs"]] },
  },

  async project(draft, events) {
    const rows = draft.collection<HistoryRow>("events");
    const start = (events[0]?.position ?? 1) - 1;
    const [latest] = await Promise.all([
      versionsBefore(rows, events.filter(isLoggedNodeEvent)),
      rows.load([start]),
    ]);

    let time = rows.get(start)?.logged.at ?? "";
    for (const logged of events) {
      const row = rowOf(logged, latest.get(nodeOf(logged.event) ?? ""));
      if (isLoggedNodeEvent(logged)) {
        latest.set(logged.event.node, row);
        if ("others" in logged.event)
          foldOthers(draft.collection("placings"), latest, row, nodesChangedBy(logged.event).slice(1));
      }
      rows.put(logged.at < time ? { ...row, words: [...(row.words ?? []), TAG.stepBack] } : row);
      time = logged.at;
    }
  },
};

/** The stored versions of the nodes that a batch changes. */
async function versionsBefore(
  rows: CollectionDraft<HistoryRow>,
  events: readonly LoggedNodeEvent[],
): Promise<Map<NodeId, HistoryRow | undefined>> {
  const latest = new Map<NodeId, HistoryRow | undefined>();
  const [edited, messages] = [new Set<NodeId>(), new Set<NodeId>()];
  for (const { event } of events) {
    if (event.type === "NodeCreated") latest.set(event.node, undefined);
    else
      for (const id of nodesChangedBy(event))
        if (!latest.has(id)) (id === event.node ? edited : messages).add(id);
  }
  await Promise.all(
    Array.from(edited, async (id) => {
      const [row] = await rows.findStored(versionAt(id));
      latest.set(id, row);
      if (isInConversation(nodeIn(row) ?? {})) messages.add(id);
    }),
  );
  const stored = { find: (_: string, query: Query) => rows.findStored(query) } as Pick<RowReader, "find">;
  await catchUpMessages(stored, latest, [...messages]);
  return latest;
}

function foldOthers(
  placings: CollectionDraft<PlacingRow>,
  latest: Map<NodeId, HistoryRow | undefined>,
  row: HistoryRow,
  others: readonly NodeId[],
): void {
  for (const id of others) {
    const previous = latest.get(id);
    const version = previous && versionAfter(previous, row);
    latest.set(id, version);
    if (!version?.node?.parent || version.placedAt !== row.key) continue;
    const { parent: placedIn, order } = version.node;
    placings.put({
      key: `${row.key} ${id}`,
      id,
      placedIn,
      placedAs: `${order} ${row.key}`,
      placedAt: row.key,
    });
  }
}

function rowOf(whole: LoggedEvent, previous: HistoryRow | undefined): HistoryRow {
  const logged = whole.receipt ? { ...whole, receipt: undefined } : whole;
  const key = logged.position;
  if (!isLoggedNodeEvent(logged)) return { key, logged, words: tagsOf(logged, isPost(logged.event)) };

  const { event } = logged;
  const entry = entryOf(event.node);
  if (event.type === "NodeCreated") {
    const words = tagsOf(logged, isPost(event));
    const writer = belongsToWriter(event) && writerOf({ ...event, createdBy: logged.actor });
    if (writer) words.push(TAG.writer(writer));
    return {
      key,
      logged,
      entry,
      placedIn: event.parent ?? undefined,
      placedAs: `${event.order} ${key}`,
      placedAt: key,
      words,
    };
  }
  const old = nodeIn(previous);
  const node = evolveNode(old, event, logged);
  const rewords = event.type === "ContentSet" && belongsToWriter(node) && writerOf(node) === logged.actor;
  const words = tagsOf(logged, rewords);
  const leaves = node.status !== "live" || node.parent !== old?.parent || node.name !== old.name;
  if (leaves && old?.status === "live" && old.parent) words.push(TAG.left(old.parent, old.name || old.id));
  for (const tag of threadTagsOf(event)) words.push(tag);
  if (event.type !== "NodeMoved" && node.parent === old?.parent) {
    return { key, logged, entry, node, placedAt: previous?.placedAt, words };
  }
  const placedIn = node.parent ?? undefined;
  return { key, logged, entry, node, placedIn, placedAs: `${node.order} ${key}`, placedAt: key, words };
}

/** The event of a whole thread is in the history of each of its messages, and of the threads that it names. */
function threadTagsOf(event: NodeEvent): string[] {
  const isRethreading = event.type === "ThreadSplit" || event.type === "ThreadsMerged";
  const threads = isRethreading
    ? [event.from.thread, event.to.thread]
    : "thread" in event && event.thread
      ? [event.thread]
      : [];
  return [...new Set([...nodesChangedBy(event), ...threads])].slice(1).map(TAG.node);
}

function tagsOf(logged: LoggedEvent, isMembersOwn: boolean): string[] {
  const { event, job, key } = logged;
  const { ancestors = [], tokens = [], managerTokens = [] } = accessAfter(logged) ?? {};
  const tags = [TAG.actor(actorOf(logged)), TAG.type(event.type)];
  const node = nodeOf(event);
  if (!isMembersOwn) tags.push(TAG.edit);
  if (job) tags.push(TAG.job(job));
  if (logged.published) tags.push(TAG.actor(logged.published.by));
  if ("messages" in event) tags.push(TAG.writer(event.account));
  if (key) tags.push(TAG.apiKey(key));
  if ("aliases" in event) {
    for (const alias of event.aliases ?? [])
      tags.push(TAG.alias(alias), TAG.alias(alias.split(".")[0] ?? ""));
  }
  if (node) tags.push(TAG.node(node), TAG.under(node));
  for (const { id } of contentOf(event)) tags.push(TAG.anyContent, TAG.content(id));
  for (const id of ancestors) if (id !== ROOT) tags.push(TAG.under(id));
  for (const id of accessBefore(logged)?.ancestors ?? [])
    if (!ancestors.includes(id)) tags.push(TAG.under(id));
  for (const token of tokens) tags.push(TAG.token(token));
  for (const token of managerTokens) tags.push(TAG.token(token));
  return tags;
}
