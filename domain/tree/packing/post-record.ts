import type { Json } from "../../json.ts";
import { appIdOf, asNodeId, type ContentRef, dataSetOf, type Node, type NodeId, nodeId } from "../node.ts";
import { type ByteReader, ByteWriter } from "./bytes.ts";

// A post as about 130 bytes. What nearly every post has is written field by field, and all else follows as
// JSON, so that any node comes back as it went in.

/** What a record starts with. It is all that a walk through a board or a thread needs, and quick to read. */
export interface PostPlace extends Pick<Node, "id" | "parent" | "order" | "status"> {
  /** For the post that began a thread, its own id. */
  readonly thread: NodeId;
}

const STATUSES = ["live", "deleted", "purged"] as const;
const STATUS_BITS = 3;
const HAS = { thread: 4, replyTo: 8, update: 16, writer: 32, rest: 64, date: 128, origin: 256 } as const;
const SLOTS = ["subject", "body", "author"];
const PACKED_FIELDS: ReadonlySet<string> = new Set<keyof Node>([
  ...([
    "id",
    "parent",
    "order",
    "status",
    "version",
    "createdAt",
    "createdBy",
    "updatedAt",
    "updatedBy",
  ] as const),
  ...(["kind", "name", "naming", "properties", "content", "writtenBy", "origin"] as const),
]);
const PACKED_PROPERTIES: ReadonlySet<string> = new Set(["thread", "replyTo", "date"]);
const USUAL = { kind: "message", name: "", naming: "subject" } as const;
/** A content's id is its time in base 36 and then random digits. Its hash is a SHA-256. */
const [CONTENT_ID, CONTENT_HASH] = [/^[0-9a-z]{9}[0-9a-f]{16}$/, /^[0-9a-f]{64}$/];

const writer = new ByteWriter();

/** The result is valid until the next call. */
export function packPost(post: Node): Uint8Array {
  const { id, parent, order, status, version, createdAt, createdBy, updatedAt, updatedBy } = post;
  const { kind, name, naming, properties, content, writtenBy, origin } = post;
  const { thread, replyTo, date } = properties;
  const rest: Record<string, unknown> = {};
  for (const field in post) if (!PACKED_FIELDS.has(field)) rest[field] = post[field as keyof Node];
  if (kind !== USUAL.kind || name !== USUAL.name || naming !== USUAL.naming)
    Object.assign(rest, { kind, name, naming });
  const [inThread, answers, written] = [asNodeId(thread), asNodeId(replyTo), asTime(date)];
  const isOdd =
    inThread !== thread || answers !== replyTo || (written === undefined) !== (date === undefined);
  if (isOdd || Object.keys(properties).some((name) => !PACKED_PROPERTIES.has(name)))
    rest.properties = properties;
  const slots = Object.values(content ?? {});
  if (content && !hasUsualContent(post)) rest.content = content;
  const [created, updated] = [asTime(createdAt), updatedAt === createdAt ? 0 : asTime(updatedAt)];
  if (created === undefined || updated === undefined) Object.assign(rest, { createdAt, updatedAt });
  const isUpdated = version !== 1 || updatedAt !== createdAt || updatedBy !== createdBy;
  const json = JSON.stringify(rest);

  writer.number(
    STATUSES.indexOf(status) +
      (inThread ? HAS.thread : 0) +
      (answers ? HAS.replyTo : 0) +
      (isUpdated ? HAS.update : 0) +
      (writtenBy === undefined ? 0 : HAS.writer) +
      (json === "{}" ? 0 : HAS.rest) +
      (written === undefined ? 0 : HAS.date) +
      (origin === undefined ? 0 : HAS.origin),
  );
  writer.id(parent as NodeId);
  if (inThread) writer.id(inThread);
  writer.number(appIdOf(id));
  writer.number(dataSetOf(id));
  writer.text(order);

  if (answers) writer.id(answers);
  if (written !== undefined) writer.milliseconds(written);
  writer.milliseconds(created ?? 0);
  writer.text(createdBy);
  if (isUpdated) {
    writer.number(version);
    writer.milliseconds((updatedAt === createdAt ? created : updated) ?? 0);
    writer.text(updatedBy);
  }
  writer.number(rest.content ? 0 : slots.length);
  for (const slot of rest.content ? [] : slots) {
    writer.milliseconds(Number.parseInt(slot.id.slice(0, 9), 36));
    writer.hex(slot.id.slice(9) + slot.hash);
  }
  if (writtenBy !== undefined) writer.text(writtenBy);
  if (origin !== undefined) writer.text(origin);
  if (json !== "{}") writer.text(json);
  return writer.take();
}

export function readPlace(record: ByteReader, entry: number, flags = record.number()): PostPlace {
  const parent = record.id();
  const thread = flags & HAS.thread ? record.id() : undefined;
  const id = nodeId(record.number(), record.number(), entry);
  return {
    id,
    parent,
    thread: thread ?? id,
    order: record.text(),
    status: STATUSES[flags & STATUS_BITS] ?? "purged",
  };
}

export function readPost(record: ByteReader, entry: number): Node {
  const flags = record.number();
  const { id, parent, thread, order, status } = readPlace(record, entry, flags);
  const properties: Record<string, Json> = {};
  if (flags & HAS.replyTo) properties.replyTo = record.id();
  if (flags & HAS.thread) properties.thread = thread;
  if (flags & HAS.date) properties.date = readTime(record);
  const [createdAt, createdBy] = [readTime(record), record.text()];
  const isUpdated = flags & HAS.update;
  const post: { -readonly [Field in keyof Node]: Node[Field] } = {
    id,
    kind: USUAL.kind,
    name: USUAL.name,
    parent,
    order,
    status,
    properties,
    version: isUpdated ? record.number() : 1,
    createdAt,
    createdBy,
    updatedAt: isUpdated ? readTime(record) : createdAt,
    updatedBy: isUpdated ? record.text() : createdBy,
    naming: USUAL.naming,
  };
  const content: Record<string, ContentRef> = {};
  for (const slot of SLOTS.slice(0, record.number())) {
    const stored = record.milliseconds().toString(36).padStart(9, "0");
    content[slot] = { id: stored + record.hex(16), hash: record.hex(64) };
    post.content = content;
  }
  if (flags & HAS.writer) post.writtenBy = record.text();
  if (flags & HAS.origin) post.origin = record.text();
  return flags & HAS.rest ? Object.assign(post, JSON.parse(record.text())) : post;
}

/** The entry numbers of the post's parent and thread. It makes no strings, as every post is asked at a start. */
export function readGroups(record: ByteReader, entry: number): [parent: number, thread: number] {
  const flags = record.number();
  const parent = record.number();
  record.number();
  record.number();
  return [parent, flags & HAS.thread ? record.number() : entry];
}

/** A plain post is a message of the boards with a known writer, and has nothing but its place and its texts. */
export function isPlainPost(record: ByteReader): boolean {
  return !(record.number() & HAS.rest);
}

function hasUsualContent({ content = {}, writtenBy }: Node): boolean {
  const slots = Object.entries(content);
  const fits = slots.every(
    ([slot, { id, hash }], index) => slot === SLOTS[index] && CONTENT_ID.test(id) && CONTENT_HASH.test(hash),
  );
  return fits && slots.length > 0 && (writtenBy !== undefined || !content.author);
}

/** A time just as `toISOString` writes it, on a day that every month has. It spares writing the time to compare. */
const SURE_TIME = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

function asTime(value: Json | undefined): number | undefined {
  if (typeof value !== "string" || value.length !== 24) return undefined;

  const time = Date.parse(value);
  return Math.abs(time) < 2 ** 47 && (SURE_TIME.test(value) || new Date(time).toISOString() === value)
    ? time
    : undefined;
}

function readTime(record: ByteReader): string {
  return new Date(record.milliseconds()).toISOString();
}
