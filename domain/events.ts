import type { AccountId, Principal, TokenId } from "./accounts.ts";
import type { Json, JsonObject } from "./json.ts";
import type { Level, Mask } from "./rights/levels.ts";
import type { ContentRef, Contents, Lock, Naming, NodeId, ReadLevels } from "./tree/node.ts";

// These shapes are a stored format. Add optional fields freely; never change what one means.

export interface NodeCreated {
  readonly type: "NodeCreated";
  readonly node: NodeId;
  readonly kind: string;
  readonly name: string;
  readonly parent: NodeId | null;
  readonly order: string;
  readonly properties: JsonObject;
  readonly levels?: ReadLevels;
  readonly content?: Contents;
  readonly naming?: Naming;
  readonly target?: NodeId;
  readonly copyOf?: NodeId;
  readonly token?: TokenId;
  readonly private?: true;
  /** A member taking part, as opposed to a sysop editing. */
  readonly post?: true;
  /** For an imported message: the former member, or the account, that wrote it. */
  readonly writtenBy?: AccountId;
  /** For an imported message: a keyed hash of its Message-ID, by which a later import knows it. */
  readonly origin?: string;
}

export interface Place {
  readonly parent: NodeId;
  readonly order: string;
}

export interface Protection {
  readonly token: TokenId | null;
  readonly private: boolean;
}

type Changed<Type, Value> = { readonly type: Type; readonly from: Value; readonly to: Value };
type OnNode = { readonly node: NodeId };
type OnAccount = { readonly account: AccountId };

export type NodeEvent =
  | NodeCreated
  | (OnNode & Changed<"NodeRenamed", string>)
  | (OnNode & Changed<"PropertiesSet", JsonObject> & { readonly levels?: ReadLevels })
  | (OnNode &
      Changed<"ContentSet", ContentRef | null> & {
        readonly slot: string;
        /** The version that the node showed was erased with its author. */
        readonly fallback?: true;
      })
  | (OnNode & Changed<"NodeMoved", Place>)
  | (OnNode & Changed<"TokenSet", Protection>)
  | (OnNode & {
      readonly type: "NodeDeleted" | "NodeUnlinked" | "NodeRestored" | "NodePurged";
      readonly name: string;
      readonly parent: NodeId;
      /** The node went to the trash because its creation was undone. */
      readonly undone?: true;
    })
  | (OnNode & { readonly type: "NodeLocked" | "NodeUnlocked"; readonly lock: Lock });

export type AccountEvent =
  | (OnAccount & {
      readonly type: "AccountCreated";
      readonly details: ContentRef;
      readonly credential: ContentRef;
    })
  | (OnAccount & Changed<"PasswordSet", ContentRef>)
  | (OnAccount & { readonly type: "AccountDisabled" | "AccountEnabled" })
  // `account` may be a former member. Format 1 has no `contributions`, and erased them.
  | (OnAccount & { readonly type: "AccountErased"; readonly contributions?: Contributions })
  | { readonly type: "GroupCreated"; readonly group: string }
  | (OnAccount & { readonly type: "MemberAdded" | "MemberRemoved"; readonly group: string });

/** What an erasure does with the pages and files that a person made for the site. */
export type Contributions = "erase" | "keep";

/** `account` is the former member's id. Old messages can be attributed to an account as well. */
export type FormerMemberEvent = OnAccount &
  (
    | { readonly type: "FormerMemberAdded"; readonly details: ContentRef }
    | Changed<"FormerMemberJoined", AccountId | null>
    | {
        readonly type: "MessagesAttributed";
        readonly messages: readonly { readonly node: NodeId; readonly origin?: string }[];
      }
  );

export type GrantEvent =
  | { readonly type: "TokenCreated"; readonly token: TokenId; readonly name: string }
  | (Changed<"Granted" | "Revoked", Mask> & {
      readonly token: TokenId;
      readonly principal: Principal;
      /** A node that carried the token then, which places the event in the tree. */
      readonly node?: NodeId;
    });

/** `account` is whose rights the key or webhook has. `label` is a key's name or a webhook's host, in the vault. */
export type IntegrationEvent = OnAccount & { readonly label?: ContentRef } & (
    | { readonly type: "ApiKeyCreated" | "ApiKeyRevoked"; readonly key: string }
    | { readonly type: "WebhookRedirected" | "WebhookRemoved"; readonly webhook: string }
    | {
        readonly type: "WebhookCreated";
        readonly webhook: string;
        readonly under?: NodeId;
        readonly types?: readonly string[];
        readonly after?: number;
      }
  );

export type CoreEvent = NodeEvent | AccountEvent | GrantEvent | IntegrationEvent | FormerMemberEvent;

/** An editor's own event. The core stores it, guards it, and otherwise passes over it. */
export interface EditorEvent {
  readonly type: string;
  /** The editor's application id. */
  readonly app: number;
  /** Without a node the event is about the site, and only administrators read it. */
  readonly node?: NodeId;
  readonly data: { readonly [field: string]: Json };
  readonly content?: Contents;
  /** The level needed to read it, where that is above `observer`. */
  readonly level?: Level;
  readonly post?: true;
}

export type SiteEvent = CoreEvent | EditorEvent;
export type EventOf<Type extends CoreEvent["type"]> = CoreEvent & { readonly type: Type };

const NODE_EVENTS: ReadonlySet<string> = new Set([
  "NodeCreated",
  "NodeRenamed",
  "PropertiesSet",
  "ContentSet",
  "NodeMoved",
  "TokenSet",
  "NodeDeleted",
  "NodeUnlinked",
  "NodeRestored",
  "NodePurged",
  "NodeLocked",
  "NodeUnlocked",
] satisfies NodeEvent["type"][]);

const INTEGRATION_EVENTS: ReadonlySet<string> = new Set([
  "ApiKeyCreated",
  "ApiKeyRevoked",
  "WebhookCreated",
  "WebhookRedirected",
  "WebhookRemoved",
] satisfies IntegrationEvent["type"][]);

const FORMER_MEMBER_EVENTS: ReadonlySet<string> = new Set([
  "FormerMemberAdded",
  "FormerMemberJoined",
  "MessagesAttributed",
] satisfies FormerMemberEvent["type"][]);

export const CORE_EVENT_TYPES: readonly string[] = [
  ...FORMER_MEMBER_EVENTS,
  ...NODE_EVENTS,
  ...INTEGRATION_EVENTS,
  ...([
    "AccountCreated",
    "PasswordSet",
    "AccountDisabled",
    "AccountEnabled",
    "AccountErased",
    "GroupCreated",
    "MemberAdded",
    "MemberRemoved",
    "TokenCreated",
    "Granted",
    "Revoked",
  ] satisfies (AccountEvent | GrantEvent)["type"][]),
];

/** The feed tells these to one subscriber. They are in no log, but no editor may take their names. */
export const NOTICE_TYPES: readonly string[] = ["NodeEntered", "NodeLeft", "LogRewound"];

export function isEditorEvent(event: SiteEvent): event is EditorEvent {
  return "app" in event;
}

export function isNodeEvent(event: SiteEvent): event is NodeEvent {
  return NODE_EVENTS.has(event.type) && !isEditorEvent(event);
}

export function isIntegrationEvent(event: SiteEvent): event is IntegrationEvent {
  return INTEGRATION_EVENTS.has(event.type) && !isEditorEvent(event);
}

export function isFormerMemberEvent(event: SiteEvent): event is FormerMemberEvent {
  return FORMER_MEMBER_EVENTS.has(event.type) && !isEditorEvent(event);
}

export function isPost(event: SiteEvent): boolean {
  return "post" in event && event.post === true;
}

export function nodeOf(event: SiteEvent): NodeId | undefined {
  return "node" in event ? event.node : undefined;
}

/** The vault content that an event brings into the site. */
export function contentOf(event: SiteEvent): ContentRef[] {
  if (isEditorEvent(event) || event.type === "NodeCreated") return Object.values(event.content ?? {});
  if (event.type === "AccountCreated") return [event.details, event.credential];
  if (event.type === "FormerMemberAdded") return [event.details];
  if (event.type === "ContentSet" || event.type === "PasswordSet") return event.to ? [event.to] : [];
  return isIntegrationEvent(event) && event.label ? [event.label] : [];
}
