import { hash } from "node:crypto";
import { accessAfter, accessBefore } from "../../domain/access-snapshot.ts";
import { actorOf, type LoggedEvent } from "../../domain/change.ts";
import { contentOf, isPost, nodeOf } from "../../domain/events.ts";
import { evolveNode } from "../../domain/evolve.ts";
import { writerOf } from "../../domain/people/whose-words.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import { foldName } from "../../domain/tree/names.ts";
import { entryOf, type Node, type NodeId, ROOT } from "../../domain/tree/node.ts";
import { isLoggedNodeEvent } from "../node-rows.ts";
import type { View } from "../runner/view.ts";
import type { Query } from "../runner/view-store.ts";

/** One row an event, and never changed: the audit trail and the past are both read from these. */
export interface HistoryRow {
  /** The event's position. */
  readonly key: number;
  readonly logged: LoggedEvent;
  /** If the event made or changed a node: its entry number. */
  readonly entry?: number;
  /** The node just after the event. Left out where the event, a creation, says it all. */
  readonly node?: Node;
  /** If the event put the node in a place: the parent, and its order there with the position. */
  readonly placedIn?: NodeId;
  readonly placedAs?: string;
  /** The position of the event that put the node where it then stood. */
  readonly placedAt?: number;
  readonly words?: readonly string[];
}

/** The words by which events are found. */
export const TAG = {
  node: (id: NodeId): string => `n${entryOf(id)}`,
  under: (id: NodeId): string => `u${entryOf(id)}`,
  actor: (id: string): string => `a${id}`,
  type: (type: string): string => `t:${type.toLowerCase()}`,
  /** The event makes a message by this account or former member, or attributes some to them. */
  writer: (id: string): string => `w${id}`,
  job: (id: string): string => `j:${id}`,
  apiKey: (id: string): string => `p:${id}`,
  token: (id: number): string => `k${id}`,
  content: (id: string): string => `c:${id}`,
  /** A node gave up a name in a parent. A message, which has no name, goes by its id. */
  left: (parent: NodeId, name: string): string =>
    `l${entryOf(parent)}:${hash("sha256", foldName(name)).slice(0, 16)}`,
  /** The event brings content of any sort. */
  anyContent: "c",
  /** Anything but a member's post. */
  edit: "e",
  /** Its time is earlier than that of the event before it. */
  stepBack: "b",
};

export const history: View = {
  name: "history",
  version: 2,
  collections: {
    events: {
      key: "number",
      words: true,
      indexes: [
        ["entry", "key"],
        ["placedIn", "placedAs"],
      ],
    },
  },

  async project(draft, events) {
    const rows = draft.collection<HistoryRow>("events");
    const latest = new Map<NodeId, HistoryRow | undefined>();
    const edited = new Set<NodeId>();
    for (const { event } of events.filter(isLoggedNodeEvent)) {
      if (event.type === "NodeCreated") latest.set(event.node, undefined);
      else if (!latest.has(event.node)) edited.add(event.node);
    }
    const start = (events[0]?.position ?? 1) - 1;
    await Promise.all([
      rows.load([start]),
      ...Array.from(edited, async (id) => latest.set(id, (await rows.findStored(versionAt(id)))[0])),
    ]);

    let time = rows.get(start)?.logged.at ?? "";
    for (const logged of events) {
      const row = rowOf(logged, latest.get(nodeOf(logged.event) ?? ""));
      if (isLoggedNodeEvent(logged)) latest.set(logged.event.node, row);
      rows.put(logged.at < time ? { ...row, words: [...(row.words ?? []), TAG.stepBack] } : row);
      time = logged.at;
    }
  },
};

/** Finds the row that holds a node as it was at a position. */
export function versionAt(id: NodeId, position?: number): Query {
  const below = position === undefined ? undefined : position + 1;
  return { where: { entry: entryOf(id) }, below, descending: true, limit: 1 };
}

export function nodeIn(row: HistoryRow | undefined): Node | undefined {
  if (!row || !isLoggedNodeEvent(row.logged)) return undefined;
  return row.node ?? evolveNode(undefined, row.logged.event, row.logged);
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
  if (event.type !== "NodeMoved") return { key, logged, entry, node, placedAt: previous?.placedAt, words };
  return {
    key,
    logged,
    entry,
    node,
    placedIn: event.to.parent,
    placedAs: `${node.order} ${key}`,
    placedAt: key,
    words,
  };
}

function tagsOf(logged: LoggedEvent, isMembersOwn: boolean): string[] {
  const { event, job, key } = logged;
  const { ancestors = [], tokens = [], managerTokens = [] } = accessAfter(logged) ?? {};
  const tags = [TAG.actor(actorOf(logged)), TAG.type(event.type)];
  const node = nodeOf(event);
  if (!isMembersOwn) tags.push(TAG.edit);
  if (job) tags.push(TAG.job(job));
  if ("messages" in event) tags.push(TAG.writer(event.account));
  if (key) tags.push(TAG.apiKey(key));
  if (node) tags.push(TAG.node(node), TAG.under(node));
  for (const { id } of contentOf(event)) tags.push(TAG.anyContent, TAG.content(id));
  for (const id of ancestors) if (id !== ROOT) tags.push(TAG.under(id));
  for (const id of accessBefore(logged)?.ancestors ?? [])
    if (!ancestors.includes(id)) tags.push(TAG.under(id));
  for (const token of tokens) tags.push(TAG.token(token));
  for (const token of managerTokens) tags.push(TAG.token(token));
  return tags;
}
