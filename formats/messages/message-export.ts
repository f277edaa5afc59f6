import { infoOf, MARKDOWN } from "../../commands/checks/body.ts";
import { authorsOf, localMessageId } from "../../commands/former-members/imported-authors.ts";
import { type ContentInfo, isErased, type Vault } from "../../commands/ports/vault.ts";
import { holds } from "../../domain/rights/access.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isListedSlot } from "../../projections/reading/present-nodes.ts";
import { type Reading, writerName } from "../../projections/reading/reading.ts";

export interface ExportedMessage {
  readonly messageId: string;
  /** Message-IDs: of the thread's first message, and then of the one that it answers, if that is another. */
  readonly references: readonly string[];
  readonly subject: string;
  readonly body: string;
  readonly format?: "markdown";
  readonly author: string;
  readonly address?: string;
  /** An imported message may have come without one. */
  readonly date?: string;
  readonly attachments: readonly ContentInfo[];
}

/** Reads messages for one export, in its order, so that each answers one that came before it. */
export class MessageExport {
  readonly #reading: Reading;
  readonly #exported = new Map<string, string>();
  readonly #openers = new Map<string, string>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Nothing for a message that the caller may see but not read. */
  async read(node: Node): Promise<ExportedMessage | undefined> {
    const { vault, site } = this.#reading;
    if (!holds(this.#reading, "observer", node)) return undefined;
    const { subject, body } = node.content ?? {};
    const texts = await vault.texts([subject?.id ?? [], body?.id ?? []].flat());
    const imported = (await authorsOf(vault, [node])).get(node.id);
    // A Message-ID often has its author's address in it.
    const details = holds(this.#reading, "sysop", node) ? imported : undefined;
    const messageId = details?.messageId ?? localMessageId(node);
    const { date } = node.properties;
    return {
      messageId,
      references: this.#place(node, messageId),
      subject: texts.get(subject?.id ?? "") ?? "[erased]",
      body: texts.get(body?.id ?? "") ?? "",
      format: (await infoOf(vault, body))?.mediaType === MARKDOWN ? "markdown" : undefined,
      author: imported?.name ?? writerName(site, node),
      address: details?.address,
      date: typeof date === "string" ? date : node.content?.author ? undefined : node.createdAt,
      attachments: [...(await filesOf(vault, node)).values()],
    };
  }

  /** A reply to a message that is gone answers the first of its thread, which keeps the thread whole. */
  #place(node: Node, messageId: string): string[] {
    const onBoard = (id: NodeId): string => `${node.parent} ${id}`;
    const opener = this.#openers.get(onBoard(threadOf(node)));
    const answered = this.#exported.get(onBoard(String(node.properties.replyTo)));
    this.#exported.set(onBoard(node.id), messageId);
    if (!opener) this.#openers.set(onBoard(threadOf(node)), messageId);
    return opener ? [...new Set([opener, answered ?? opener])] : [];
  }
}

/** What a node holds beside its body, by slot. */
export async function filesOf(vault: Vault, { content = {} }: Node): Promise<Map<string, ContentInfo>> {
  const slots = Object.entries(content).filter(([slot]) => slot !== "body" && isListedSlot(slot));
  if (slots.length === 0) return new Map();
  slots.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  const entries = await vault.describe(slots.map(([, { id }]) => id));
  const files = new Map<string, ContentInfo>();
  for (const [slot, { id }] of slots) {
    const entry = entries.get(id);
    if (entry && !isErased(entry)) files.set(slot, entry);
  }
  return files;
}
