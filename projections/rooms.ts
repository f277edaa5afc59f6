import type { LoggedEvent } from "../domain/change.ts";
import { type EditorEvent, isEditorEvent } from "../domain/events.ts";
import { appIdOf, type Node, type NodeId } from "../domain/tree/node.ts";
import { asNodes, maySeeRow } from "./catalog.ts";
import { foldNodes, isLoggedNodeEvent, type NodeRow } from "./node-rows.ts";
import { type Paging, pageOf } from "./reading/paging.ts";
import { personOf, type Reading } from "./reading/reading.ts";
import type { LineResource, List, NodeResource } from "./resources.ts";
import type { CollectionDraft, View } from "./runner/view.ts";

export const CHAT = 4;

export interface LineRow {
  /** `<room>/<line>`. */
  readonly key: string;
  readonly room: NodeId;
  readonly line: number;
  readonly author: string;
  readonly at: string;
  /** The id of the words in the vault. This view keeps no copy of them. */
  readonly text: string;
  readonly removed: boolean;
}

/** The flat list of chat rooms, and what was said in each. */
export const rooms: View = {
  name: "rooms",
  version: 1,
  collections: { rooms: { key: "number" }, lines: { key: "string", indexes: [["room", "line"]] } },

  async project(rows, events) {
    const mine = events.filter(isLoggedNodeEvent).filter(({ event }) => appIdOf(event.node) === CHAT);
    await foldNodes(rows.collection<NodeRow>("rooms"), mine);
    const lines = rows.collection<LineRow>("lines");
    for (const logged of events) {
      if (isEditorEvent(logged.event) && logged.event.app === CHAT) {
        await foldLine(lines, logged, logged.event);
      }
    }
    for (const { event } of mine) if (event.type === "NodePurged") await forgetLines(lines, event.node);
  },
};

async function foldLine(lines: CollectionDraft<LineRow>, by: LoggedEvent, event: EditorEvent): Promise<void> {
  const { type, node: room = "", data, content } = event;
  const line = Number(data.line);
  const key = `${room}/${line}`;
  if (type === "LineSaid") {
    lines.put({
      key,
      room,
      line,
      author: by.actor,
      at: by.at,
      text: content?.text?.id ?? "",
      removed: false,
    });
  } else if (type === "LineRemoved" || type === "LineRestored") {
    await lines.load([key]);
    const row = lines.get(key);
    if (row) lines.put({ ...row, removed: type === "LineRemoved" });
  }
}

/** Lines are numbered without gaps, so the last one tells which there are. */
async function forgetLines(lines: CollectionDraft<LineRow>, room: NodeId): Promise<void> {
  const [stored] = await lines.findStored({ where: { room }, sort: "line", descending: true, limit: 1 });
  for (let line = 1; line <= (stored?.line ?? 0) || lines.get(`${room}/${line}`); line += 1) {
    lines.remove(`${room}/${line}`);
  }
}

export async function listRooms(reading: Reading, paging: Paging): Promise<List<NodeResource>> {
  const page = await reading.view("rooms", (rows) =>
    pageOf<NodeRow>(rows, "rooms", { sortType: "number" }, paging, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return asNodes(reading, page);
}

/** In the order spoken, or with `newest` the other way round, for scrolling back. */
export async function listLines(
  reading: Reading,
  room: Node,
  paging: Paging,
  { newest = false, after }: { readonly newest?: boolean; readonly after?: number } = {},
): Promise<List<LineResource>> {
  const query = {
    where: { room: room.id },
    sort: "line",
    sortType: "number",
    descending: newest,
    above: after,
  } as const;
  const { items, next } = await reading.view("rooms", (rows) =>
    pageOf<LineRow>(rows, "lines", query, paging, (found) => found.filter(({ removed }) => !removed)),
  );
  const texts = await reading.vault.texts(items.map(({ text }) => text));
  const present = ({ line, author, at, text }: LineRow): LineResource => ({
    id: line,
    room: room.id,
    author: personOf(reading.site, author),
    at,
    text: texts.get(text) ?? null,
  });
  return { items: items.map(present), next };
}
