import {
  type Static,
  type TArray,
  type TNull,
  type TObject,
  type TSchema,
  type TString,
  type TUnion,
  Type,
} from "typebox";
import type { JsonObject } from "../domain/json.ts";
import { LEVELS } from "../domain/rights/levels.ts";

// What queries answer with. One schema gives the server's types, the client's, and the OpenAPI text.

export function nullable<T extends TSchema>(schema: T): TUnion<[T, TNull]> {
  return Type.Union([schema, Type.Null()]);
}

export function listOf<T extends TSchema>(
  item: T,
): TObject<{ items: TArray<T>; next: TUnion<[TString, TNull]> }> {
  return Type.Object({ items: Type.Array(item), next: nullable(Type.String()) });
}

export interface List<T> {
  readonly items: T[];
  /** The cursor of the next page, or `null` on the last. */
  readonly next: string | null;
}

export const AnyObject = Type.Unsafe<JsonObject>({ type: "object" });
export const Time = Type.String({ format: "date-time" });
export const LevelOrNone = nullable(Type.Enum([...LEVELS]));

export const PersonResource = Type.Object(
  { id: Type.String(), login: nullable(Type.String()), displayName: Type.String() },
  { title: "Person", description: "The login of an erased account is null." },
);
export type PersonResource = Static<typeof PersonResource>;

export const ContentResource = Type.Object(
  {
    id: Type.String(),
    mediaType: Type.String(),
    size: Type.Integer(),
    sha256: Type.String(),
    fileName: Type.Optional(Type.String()),
  },
  { title: "Content" },
);
export type ContentResource = Static<typeof ContentResource>;

export const NodeResource = Type.Object(
  {
    id: Type.String(),
    kind: Type.String(),
    shape: Type.Enum(["folder", "leaf", "junction"]),
    name: Type.String({ description: "Empty for the root, and for a link that leads nowhere." }),
    parent: nullable(Type.String()),
    path: nullable(Type.String({ description: "null if it passes through a hidden node." })),
    order: Type.String({ description: "Siblings sort by this, byte by byte." }),
    appId: Type.Integer(),
    dataSet: Type.Integer(),
    token: nullable(Type.Integer()),
    private: Type.Boolean(),
    version: Type.Integer(),
    level: LevelOrNone,
    properties: AnyObject,
    target: Type.Optional(nullable(Type.String({ description: "A link's; null if gone or hidden." }))),
    targetKind: Type.Optional(Type.String()),
    hasChildren: Type.Boolean({ description: "Whether listing it would show the caller anything." }),
    content: Type.Optional(Type.Record(Type.String(), ContentResource, { description: "By slot." })),
    lock: Type.Optional(Type.Object({ holder: PersonResource, deep: Type.Boolean(), until: Time })),
    author: Type.Optional(Type.String({ description: "Who wrote an imported message." })),
    authorId: Type.Optional(
      Type.String({
        description: "The id of that former member, or of the account that they are joined to.",
      }),
    ),
    createdAt: Time,
    createdBy: Type.String(),
    createdByName: Type.String(),
    updatedAt: Time,
    updatedBy: Type.String(),
    updatedByName: Type.String(),
  },
  { title: "Node" },
);
export type NodeResource = Static<typeof NodeResource>;

export const ThreadResource = Type.Object(
  {
    id: Type.String({ description: "The id of the message that began the thread." }),
    board: Type.String(),
    subject: Type.String({
      description: "It stays when the message that began the thread is deleted or purged.",
    }),
    first: NodeResource,
    messages: Type.Integer(),
    pinned: Type.Boolean(),
    closed: Type.Boolean(),
    lastPost: Type.String({ description: "The id of the newest message." }),
    lastPostAt: Time,
    lastPostBy: Type.String({ description: "Its author's name." }),
  },
  { title: "Thread" },
);
export type ThreadResource = Static<typeof ThreadResource>;

export const DeletedThreadResource = Type.Object(
  {
    id: Type.String({ description: "For RestoreThread." }),
    subject: Type.String(),
    author: Type.String(),
    messages: Type.Integer(),
    deletedAt: Time,
    deletedBy: Type.String(),
  },
  { title: "DeletedThread" },
);
export type DeletedThreadResource = Static<typeof DeletedThreadResource>;

export const MessageResource = Type.Object(
  { ...NodeResource.properties, body: nullable(Type.String()) },
  { title: "Message", description: "A message node with its text, which is null once erased." },
);
export type MessageResource = Static<typeof MessageResource>;

const ExcerptPart = Type.Object({ text: Type.String(), match: Type.Boolean() });
export type ExcerptPart = Static<typeof ExcerptPart>;

export const HitResource = Type.Object(
  {
    ...NodeResource.properties,
    excerpt: Type.Array(ExcerptPart, {
      description: "A stretch of its text, in parts. They are plain text, not HTML.",
    }),
    thread: Type.Optional(Type.Object({ id: Type.String(), subject: Type.String() })),
  },
  { title: "Hit", description: "A node that a search found. A message names its thread." },
);
export type HitResource = Static<typeof HitResource>;

export const LineResource = Type.Object(
  {
    id: Type.Integer({ description: "Counts from 1 in each room." }),
    room: Type.String(),
    author: PersonResource,
    at: Time,
    text: nullable(Type.String({ description: "null once erased." })),
  },
  { title: "Line" },
);
export type LineResource = Static<typeof LineResource>;

export const EventResource = Type.Object(
  {
    specversion: Type.Literal("1.0"),
    id: Type.String({ description: "The position; for a notice, <position>.<n>." }),
    source: Type.String(),
    type: Type.String(),
    subject: Type.Optional(Type.String({ description: "The node's id." })),
    time: Time,
    datacontenttype: Type.Literal("application/json"),
    change: Type.String(),
    actor: Type.String(),
    job: Type.Optional(Type.String()),
    reason: Type.Optional(Type.String()),
    data: AnyObject,
  },
  { title: "Event", description: "CloudEvents 1.0." },
);
export type EventResource = Static<typeof EventResource>;

export const DifferenceResource = Type.Object(
  { node: nullable(Type.String()), field: Type.String(), from: Type.Unknown(), to: Type.Unknown() },
  { title: "Difference" },
);
export type DifferenceResource = Static<typeof DifferenceResource>;

export const MakerResource = Type.Object(
  {
    ...PersonResource.properties,
    key: Type.Optional(Type.String({ description: "The id of the API key that they used." })),
  },
  { title: "Maker" },
);
export type MakerResource = Static<typeof MakerResource>;

export const Makers = Type.Array(MakerResource, {
  description: "Who made it; if they used a key, then who made that; and so on. Empty if it is not recorded.",
});

export const KeyUse = Type.Object(
  { id: Type.String(), name: nullable(Type.String({ description: "For administrators." })), madeBy: Makers },
  { title: "KeyUse", description: "The API key that a change was made with." },
);
export type KeyUse = Static<typeof KeyUse>;

export const AuditEntry = Type.Object(
  {
    change: Type.String(),
    position: Type.Integer({ description: "Where the change ends." }),
    at: Time,
    actor: PersonResource,
    via: Type.Optional(Type.Literal("cli")),
    key: Type.Optional(KeyUse),
    job: Type.Optional(Type.String()),
    reason: nullable(Type.String()),
    summary: Type.String(),
    proposal: Type.Optional(
      Type.Object(
        {
          id: Type.String(),
          author: PersonResource,
          approvers: Type.Array(PersonResource),
          publisher: PersonResource,
        },
        { description: "If the change published one." },
      ),
    ),
    events: Type.Array(EventResource),
    diff: Type.Array(DifferenceResource),
    more: Type.Boolean({ description: "The change has more events than are shown here." }),
  },
  { title: "AuditEntry" },
);
export type AuditEntry = Static<typeof AuditEntry>;

export const ViewStatus = Type.Object(
  {
    name: Type.String(),
    position: Type.Integer(),
    lag: Type.Integer({ description: "How many events it is behind the log." }),
    state: Type.Enum(["live", "rebuilding", "failed"]),
    rebuilt: Type.Optional(Type.Integer({ description: "The position that the rebuild has reached." })),
    error: Type.Optional(Type.String()),
  },
  { title: "View" },
);
export type ViewStatus = Static<typeof ViewStatus>;

export const ComparisonResource = Type.Object(
  {
    change: Type.Enum(["added", "removed", "changed"]),
    node: NodeResource,
    diff: Type.Array(DifferenceResource),
  },
  { title: "Comparison", description: "A subtree that came or went as a whole is one item." },
);
export type ComparisonResource = Static<typeof ComparisonResource>;

export const ActivityResource = Type.Object(
  {
    items: Type.Array(Type.Object({ from: Time, changes: Type.Integer(), events: Type.Integer() })),
    seconds: Type.Integer({ description: "The length of each period." }),
    complete: Type.Boolean({ description: "false if only the latest 50,000 events were counted." }),
  },
  { title: "Activity" },
);
export type ActivityResource = Static<typeof ActivityResource>;
