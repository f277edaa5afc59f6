import type { Context } from "../../commands/decision.ts";
import { findOpened } from "../../commands/find.ts";
import { isEditorEvent, type SiteEvent } from "../../domain/events.ts";
import { invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { privateAreaOf } from "../../domain/rights/guards.ts";
import type { Level } from "../../domain/rights/levels.ts";
import type { Site } from "../../domain/site.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { CHAT } from "../../projections/rooms.ts";

// What deciding needs to know of a room: how many lines it has, which are removed, who is muted.

export type Mute = { readonly account: string; readonly until: string | null };

export function foldRooms(site: Site, event: SiteEvent): void {
  const { facts } = site;
  if (!isEditorEvent(event) || event.app !== CHAT || !event.node) return;
  const { type, node: room, data } = event;
  if (type === "LineSaid") facts.set("chat.lines", room, data.line);
  if (type === "LineRemoved") {
    const node = site.nodes.get(room);
    const area = node && privateAreaOf(site, node);
    facts.set(`chat.removed.${room}`, String(data.line), area?.id ?? true);
  }
  if (type === "LineRestored") facts.delete(`chat.removed.${room}`, String(data.line));
  if (type === "Muted") {
    const { account, until } = data as Mute;
    facts.set(`chat.muted.${room}`, account, { account, until });
  }
  if (type === "Unmuted") facts.delete(`chat.muted.${room}`, String(data.account));
}

export function linesIn(site: Site, room: NodeId): number {
  return Number(site.facts.in("chat.lines").get(room) ?? 0);
}

export function isRemoved(site: Site, room: NodeId, line: number): boolean {
  return site.facts.in(`chat.removed.${room}`).get(String(line)) !== undefined;
}

/** The private area that the room was in when the line was removed. */
export function removedIn(site: Site, room: NodeId, line: number): Node | undefined {
  const area = site.facts.in(`chat.removed.${room}`).get(String(line));
  return typeof area === "string" ? site.nodes.get(area) : undefined;
}

export function mutesIn(site: Site, room: NodeId, now: string): Mute[] {
  const mutes = site.facts.in(`chat.muted.${room}`).values() as Mute[];
  return mutes.filter(({ until }) => until === null || until > now);
}

export function findRoom(context: Context, name: string, level: Level, doing: string): Node | Refusal {
  const room = findOpened(context, name);
  if (isRefusal(room)) return room;
  if (room.kind !== "room") return invalid("room", `"room" must name a chat room, not a ${room.kind}.`);
  return need(context, level, room, doing) ?? room;
}
