import { type Static, Type } from "typebox";
import { PropertyValues } from "../../commands/schema.ts";

// A stored format. Add optional fields freely; anything else needs a new version.

export const FORMAT = "sysop-desk";
export const VERSION = 1;

const StoredFile = Type.Object({
  mediaType: Type.String(),
  fileName: Type.Optional(Type.String()),
  base64: Type.String(),
});
export type StoredFile = Static<typeof StoredFile>;

const StoredMessage = Type.Object({
  messageId: Type.String({ minLength: 1 }),
  replyTo: Type.Optional(Type.String({ description: "The messageId of an earlier message." })),
  author: Type.String(),
  address: Type.Optional(Type.String()),
  date: Type.Optional(Type.String()),
  format: Type.Optional(Type.Enum(["text", "markdown"], { description: "Of its body; text by default." })),
});

/** The file's `nodes` are these, parents first and siblings in order. The first is the top. */
export const StoredNode = Type.Object({
  key: Type.String({ minLength: 1 }),
  parent: Type.Optional(Type.String({ description: "An earlier node's key. The top has none." })),
  kind: Type.String({ minLength: 1 }),
  name: Type.String(),
  dataSet: Type.Optional(Type.Integer()),
  private: Type.Optional(Type.Boolean()),
  properties: Type.Optional(PropertyValues),
  target: Type.Optional(Type.String({ description: "For a link: a key, or a path outside the file." })),
  message: Type.Optional(StoredMessage),
  body: Type.Optional(Type.String()),
  file: Type.Optional(StoredFile),
  attachments: Type.Optional(Type.Array(StoredFile, { description: "A message's." })),
  slots: Type.Optional(Type.Record(Type.String(), StoredFile, { description: "Any other node's content." })),
});
export type StoredNode = Static<typeof StoredNode>;
