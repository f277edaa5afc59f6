import { COMMAND_LINE } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import type { Site } from "../../domain/site.ts";
import { belongsToWriter } from "../../domain/tree/capabilities.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { accept, type Decision, defineCommand, type Prepared } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import { commandSchema } from "../schema.ts";
import type { Writer } from "../writer/writer.ts";
import {
  authorsOf,
  findOrAddWriter,
  type ImportedAuthor,
  NO_HOST,
  originHasher,
} from "./imported-authors.ts";

// A release of format 1 kept an imported message's author as a mere label. This migration makes a former
// member of each. It only appends, and passes over what is done, so any number of processes may run it.

const AT_ONCE = 500;

interface Attribution {
  readonly author: ImportedAuthor;
  readonly messages: { readonly node: NodeId; readonly origin?: string }[];
}

/** It is in no registry, so no request can name it. */
const attributeMessages = defineCommand({
  schema: commandSchema("AttributeMessages", "Says who wrote messages that were imported earlier.", {}),

  decide(context, _, attribution: Attribution): Decision {
    const messages = attribution.messages.filter(({ node }) => lacksWriter(context.site.nodes.get(node)));
    if (messages.length === 0) return accept();
    const { writer, events } = findOrAddWriter(context, attribution.author);
    return accept(...events, { type: "MessagesAttributed", account: writer, messages });
  },
});

export async function attributeOldImports(site: Site, vault: Vault, writer: Writer): Promise<void> {
  const waiting = [...site.nodes.withoutPlainPosts()].filter(lacksWriter);
  for (let start = 0; start < waiting.length; start += AT_ONCE) {
    const commands = await attributionsOf(vault, waiting.slice(start, start + AT_ONCE));
    if (commands.length > 0) orThrow(await writer.enqueue({ caller: COMMAND_LINE, commands }));
  }
}

function lacksWriter(node: Node | undefined): boolean {
  return (
    node !== undefined &&
    belongsToWriter(node) &&
    node.content?.author !== undefined &&
    node.writtenBy === undefined
  );
}

/** One command an author. A message out of one of the site's own exports has its own, as its id decides whose it is. */
async function attributionsOf(vault: Vault, messages: readonly Node[]): Promise<Prepared[]> {
  const originOf = await originHasher(vault);
  const attributions = new Map<string, Attribution>();
  for (const [node, author] of await authorsOf(vault, messages)) {
    const { name, address, messageId } = author;
    const key = JSON.stringify([name, address, messageId?.endsWith(`@${NO_HOST}`) && messageId]);
    const attribution = attributions.get(key) ?? { author, messages: [] };
    attribution.messages.push({ node, origin: messageId && originOf(messageId) });
    attributions.set(key, attribution);
  }
  const command = { type: "AttributeMessages" };
  return Array.from(attributions.values(), (facts) => ({ command, definition: attributeMessages, facts }));
}
