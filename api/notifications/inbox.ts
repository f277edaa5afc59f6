import type { Records } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { Desk } from "../desk.ts";
import { updateOwned } from "../update-owned.ts";

const INBOXES = "inboxes";
const VERSION = 1;
const MOST_KEPT = 100;

export const NOTIFICATION_TYPES = ["reply", "mention", "followed", "case", "proposal"] as const;

/** It holds ids and no words. What it says is worked out when it is read, under its reader's rights then. */
export interface Note {
  /** The same whichever process derives it, so that it is delivered once. */
  readonly id: string;
  readonly position: number;
  readonly at: string;
  readonly type: (typeof NOTIFICATION_TYPES)[number];
  readonly node: NodeId;
  readonly by?: AccountId;
  /** The id of a proposal or a case, and what has happened to it. */
  readonly about?: string;
  readonly news?: string;
  /** For a mention in a chat room. */
  readonly line?: number;
  /** While one with this topic is unread, no other is added. */
  readonly topic?: string;
  readonly read?: true;
}

/** A member's latest notifications, newest first, as one record in the vault. */
export interface Inbox {
  readonly v: number;
  readonly notes: readonly Note[];
  readonly wantsMail?: boolean;
}

const EMPTY: Inbox = { v: VERSION, notes: [] };

export async function inboxOf(records: Records, account: AccountId): Promise<Inbox> {
  return (await records.get<Inbox>(INBOXES, account)) ?? EMPTY;
}

export async function updateInbox(
  desk: Desk,
  owner: AccountId,
  change: (inbox: Inbox) => Promise<Inbox | undefined> | Inbox | undefined,
): Promise<Inbox> {
  const place = { shelf: INBOXES, key: owner, owner };
  return (await updateOwned<Inbox>(desk, place, (stored = EMPTY) => change(stored))) ?? EMPTY;
}

/** The notes that an inbox then holds, and which of them are new to it. One that is no longer shown holds no other back. */
export function withNotes(
  { notes: old }: Inbox,
  offered: readonly Note[],
  isShown: (note: Note) => boolean,
): { notes: Note[]; added: Note[] } {
  const ids = new Set(old.map(({ id }) => id));
  const offeredTopics = new Set(offered.flatMap(({ topic }) => topic ?? []));
  const inTheWay = old.filter((note) => !note.read && offeredTopics.has(note.topic ?? "") && isShown(note));
  const topics = new Set(inTheWay.map(({ topic }) => topic));
  const fresh = offered.filter(
    ({ id, topic }) => !ids.has(id) && (topic === undefined || (!topics.has(topic) && topics.add(topic))),
  );
  const notes = [...fresh, ...old].sort((a, b) => b.position - a.position).slice(0, MOST_KEPT);
  return { notes, added: notes.filter(({ id }) => !ids.has(id)) };
}

export function markNotesRead(
  desk: Desk,
  account: AccountId,
  isSeen: (note: Note) => boolean,
): Promise<Inbox> {
  return updateInbox(desk, account, (inbox) => {
    const isDue = (note: Note): boolean => !note.read && isSeen(note);
    if (!inbox.notes.some(isDue)) return undefined;
    return { ...inbox, notes: inbox.notes.map((note) => (isDue(note) ? { ...note, read: true } : note)) };
  });
}

export async function setWantsMail(desk: Desk, account: AccountId, wantsMail: boolean): Promise<void> {
  await updateInbox(desk, account, (inbox) =>
    (inbox.wantsMail ?? false) === wantsMail ? undefined : { ...inbox, wantsMail },
  );
}

export function isAboutPost({ type }: Pick<Note, "type">): boolean {
  return type !== "case" && type !== "proposal";
}
