import { type TObject, type TProperties, Type } from "typebox";
import type { CoreEvent } from "../../domain/events.ts";
import { AnyObject, nullable, Time } from "../../projections/resources.ts";

// The `data` of each core event as the feed gives it. A test holds real events to these schemas.

const Id = Type.String();
const node = Id;
const Content = Type.Object({ id: Id, hash: Type.String() });
const Place = Type.Object({ parent: Id, order: Type.String() });
const Protection = Type.Object({ token: nullable(Type.Integer()), private: Type.Boolean() });
const lock = Type.Object({ holder: Id, deep: Type.Boolean(), since: Type.Optional(Time), until: Time });
const placed = { node, name: Type.String(), parent: Id };
const trashed = {
  ...placed,
  undone: Type.Optional(Type.Boolean({ description: "Its creation was undone." })),
};
const row = {
  token: Type.Integer(),
  principal: Type.String({ description: "An account's id or a group's name." }),
  from: Type.Integer({ description: "The mask before." }),
  to: Type.Integer(),
  node: Type.Optional(Id),
};
const apiKey = { key: Id, account: Id, label: Type.Optional(Content) };
const webhook = { webhook: Id, account: Id, label: Type.Optional(Content) };

function data(description: string, fields: TProperties): TObject {
  return Type.Object(fields, { description, additionalProperties: false });
}

function changed(value: TProperties[string]): TProperties {
  return { node, from: Type.Optional(value), to: value };
}

export const CORE_EVENTS: Readonly<Record<CoreEvent["type"] | "NodeEntered" | "NodeLeft", TObject>> = {
  NodeCreated: data(
    "A node was made: by CreateNode, LinkNode, CopyNode, PostMessage or an editor's command.",
    {
      node,
      kind: Type.String(),
      name: Type.String({ description: "Empty for a message, whose subject is content." }),
      parent: nullable(Id),
      order: Type.String(),
      properties: AnyObject,
      content: Type.Optional(Type.Record(Type.String(), Content)),
      naming: Type.Optional(Type.Enum(["repeatable", "subject"])),
      target: Type.Optional(Id),
      token: Type.Optional(Type.Integer()),
      private: Type.Optional(Type.Boolean()),
      post: Type.Optional(Type.Boolean()),
      writtenBy: Type.Optional(Type.String({ description: "Who wrote an imported message." })),
    },
  ),
  NodeRenamed: data("A node got another name.", changed(Type.String())),
  PropertiesSet: data("Properties changed. null is no value.", changed(AnyObject)),
  ContentSet: data("A body, file or subject changed.", {
    ...changed(nullable(Content)),
    slot: Type.String(),
    fallback: Type.Optional(Type.Boolean({ description: "The old version was erased with its author." })),
  }),
  NodeMoved: data("A node, with all under it, was moved or reordered.", changed(Place)),
  TokenSet: data("A node's token or private mark changed.", changed(Protection)),
  NodeDeleted: data("A node, with all under it, went to the trash.", trashed),
  NodeUnlinked: data("A link went to the trash.", trashed),
  NodeRestored: data("A node, with all under it, came back from the trash.", placed),
  NodePurged: data("A node was ended for good. Each node of a subtree has its own event.", placed),
  NodeLocked: data("A node was locked, or its lock renewed.", { node, lock }),
  NodeUnlocked: data("A lock was ended; broken, if the actor is not its holder.", { node, lock }),
  AccountCreated: data("An account was made.", { account: Id, details: Content, credential: Content }),
  PasswordSet: data("An account got a new password.", { account: Id, from: Content, to: Content }),
  AccountDisabled: data("An account was disabled.", { account: Id }),
  AccountEnabled: data("An account was enabled again.", { account: Id }),
  AccountErased: data("A person's details and words were erased.", {
    account: Id,
    contributions: Type.Optional(Type.Enum(["erase", "keep"])),
  }),
  FormerMemberAdded: data("An import met a new author.", { account: Id, details: Content }),
  FormerMemberJoined: data("A former member was joined to an account, or parted from one.", {
    account: Id,
    from: nullable(Id),
    to: nullable(Id),
  }),
  MessagesAttributed: data("Messages that format 1 had imported were given their author.", {
    account: Id,
    messages: Type.Array(Type.Object({ node, origin: Type.Optional(Type.String()) })),
  }),
  GroupCreated: data("A group was made.", { group: Type.String() }),
  MemberAdded: data("An account joined a group.", { group: Type.String(), account: Id }),
  MemberRemoved: data("An account left a group.", { group: Type.String(), account: Id }),
  TokenCreated: data("A security token was made.", { token: Type.Integer(), name: Type.String() }),
  Granted: data("A row of a token was set.", row),
  Revoked: data("A row of a token was removed.", row),
  ApiKeyCreated: data("An API key was made for an account.", apiKey),
  ApiKeyRevoked: data("An API key was ended.", apiKey),
  WebhookCreated: data("A webhook was made with an account's rights.", {
    ...webhook,
    under: Type.Optional(Id),
    types: Type.Optional(Type.Array(Type.String())),
    after: Type.Optional(Type.Integer({ description: "Where it was told to start." })),
  }),
  WebhookRedirected: data("A webhook got another address.", webhook),
  WebhookRemoved: data("A webhook was ended.", webhook),
  NodeEntered: data("A notice: read this node and all under it again.", { node }),
  NodeLeft: data("A notice: this node has left your sight. Check all that you hold under it.", { node }),
};
