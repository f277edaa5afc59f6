import type { AccountId, TokenId } from "../../accounts.ts";
import type { Authorship } from "../../change.ts";
import type { JsonObject } from "../../json.ts";
import { countMessages } from "../../people/former-members.ts";
import { readableProperties } from "../../rights/access.ts";
import { isInConversation } from "../../tree/capabilities.ts";
import { extendParents } from "../../tree/indexes.ts";
import {
  type Contents,
  entryOf,
  type Naming,
  type Node,
  type NodeId,
  type ReadLevels,
} from "../../tree/node.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { reverseCreation } from "../../undo/reverse-creation.ts";
import type { NodeEventDescriptor } from "../descriptor.ts";
import { diffMembers } from "../diff.ts";
import {
  ANY_OBJECT,
  BOOLEAN,
  CONTENT,
  HIDDEN,
  ID,
  INTEGER,
  nullable,
  optional,
  TEXT,
} from "../field-schemas.ts";
import type { Telling } from "../telling.ts";
import type { OnNode } from "./edit.ts";

export interface NodeCreated extends OnNode<"NodeCreated"> {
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
  /** For an imported message or page: the former member, or the account, that wrote it. */
  readonly writtenBy?: AccountId;
  /** For the same: a keyed hash of its id where it came from, by which a later import knows it. */
  readonly origin?: string;
  /** Keyed hashes of the addresses that it had on another site. */
  readonly aliases?: readonly string[];
}

export const nodeCreated: NodeEventDescriptor<NodeCreated> = {
  type: "NodeCreated",
  about: "node",
  description: "A node was made: by CreateNode, LinkNode, CopyNode, PostMessage or an editor's command.",
  fields: {
    node: ID,
    kind: TEXT,
    name: { ...TEXT, description: "Empty for a message, whose subject is content." },
    parent: nullable(ID),
    order: TEXT,
    properties: ANY_OBJECT,
    levels: HIDDEN,
    content: optional({ type: "object", patternProperties: { "^.*$": CONTENT } }),
    naming: optional({ enum: ["repeatable", "subject"] }),
    target: optional(ID),
    copyOf: HIDDEN,
    token: optional(INTEGER),
    private: optional(BOOLEAN),
    post: optional(BOOLEAN),
    writtenBy: optional({ ...ID, description: "Who wrote an imported message or page." }),
    origin: HIDDEN,
    aliases: HIDDEN,
  },
  access: [],
  content: ({ content = {} }) => Object.values(content),
  concerns: ({ parent }) => [{ node: parent }],
  evolveNode: (_, event, by) => newNode(event, by),
  afterEvolve(site, node) {
    if (node.writtenBy) countMessages(site, node.writtenBy, 1);
    site.counters.set("entry", entryOf(node.id));
    extendParents(site, node);
  },

  redact: ({ properties, levels }, mask) => ({ properties: readableProperties(properties, levels, mask) }),
  sentence,
  diff: ({ name }, { properties }) => [
    ...diffMembers(null, { name: name || null }),
    ...diffMembers(null, properties, "properties."),
  ],

  decides: ({ node }) => [fieldOfNode(node, "status", CONFLICTS.restored)],
  reverse: reverseCreation,
  endangers: () => [{ type: "use" }, { type: "answers" }],
};

function newNode(event: NodeCreated, { at, actor }: Authorship): Node {
  const node: { -readonly [Field in keyof Node]: Node[Field] } = {
    id: event.node,
    kind: event.kind,
    name: event.name,
    parent: event.parent,
    order: event.order,
    status: "live",
    properties: event.properties,
    version: 1,
    createdAt: at,
    createdBy: actor,
    updatedAt: at,
    updatedBy: actor,
  };
  // Set one by one: an absent field costs no memory, and a site holds millions of nodes.
  if (event.levels) node.levels = event.levels;
  if (event.content) node.content = event.content;
  if (event.naming) node.naming = event.naming;
  if (event.target) node.target = event.target;
  if (event.copyOf) node.copyOf = event.copyOf;
  if (event.token) node.token = event.token;
  if (event.private) node.private = true;
  if (event.writtenBy) node.writtenBy = event.writtenBy;
  if (event.origin) node.origin = event.origin;
  return node;
}

async function sentence(event: NodeCreated, { node: it, place }: Telling): Promise<string> {
  if (!event.parent) return "Founded the site";
  const parent = await place(event.parent);
  if (event.target) return `Linked ${event.name} into ${parent}`;
  if (event.content?.author) return `Imported ${it} into ${parent}`;
  if (isInConversation(event)) return `Posted ${it} in ${parent}`;
  const made = `the ${event.kind} ${event.name}`;
  return event.copyOf ? `Copied ${made} to ${parent}` : `Created ${made} in ${parent}`;
}
