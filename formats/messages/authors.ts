import type { Vault } from "../../commands/ports/vault.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { keyOf } from "../tree/node-key.ts";

/** Reserved, so that nothing sent there reaches anybody. */
export const NO_HOST = "sysop-desk.invalid";

/** What `ImportMessage` keeps in the slot `author`. */
export interface ImportedAuthor {
  readonly name: string;
  readonly address?: string;
  readonly messageId?: string;
}

/** Of those messages that were imported. */
export async function authorsOf(
  vault: Vault,
  messages: readonly Node[],
): Promise<Map<NodeId, ImportedAuthor>> {
  const ids = messages.flatMap(({ content }) => content?.author?.id ?? []);
  const texts = ids.length > 0 ? await vault.texts(ids) : undefined;
  const authors = new Map<NodeId, ImportedAuthor>();
  for (const { id, content } of messages) {
    const text = texts?.get(content?.author?.id ?? "");
    if (text) authors.set(id, JSON.parse(text));
  }
  return authors;
}

/** The Message-ID of a message that was posted here, or whose own must not be shown. */
export function localMessageId(message: Node): string {
  return `${keyOf(message)}@${NO_HOST}`;
}
