import { isErased, type Vault } from "../../commands/ports/vault.ts";
import { type Json, own } from "../../domain/json.ts";
import { holds } from "../../domain/rights/access.ts";
import { type Level, maskOf, reaches } from "../../domain/rights/levels.ts";
import { isNodeId, type Node } from "../../domain/tree/node.ts";
import type { Reading } from "../reading/reading.ts";
import { type Token, textOf, tokensOf } from "./words.ts";

const LARGEST_TEXT = 1024 * 1024;

export interface Field {
  readonly text: string;
  readonly tokens: readonly Token[];
}

/** What the caller may read of a node. Matches, ranks and excerpts come from this alone, never from the index. */
export interface Document {
  readonly node: Node;
  readonly name: Field;
  /** The body, and then the properties. */
  readonly texts: readonly Field[];
}

/** The text of each property that is searched, and `null` for each that is not. */
export function propertyTexts(
  { properties, levels }: Pick<Node, "properties" | "levels">,
  level: Level,
): Record<string, string | null> {
  // Begun as a copy, so that a property named `__proto__` is set like any other.
  const texts: Record<string, Json> = { ...properties };
  for (const name of Object.keys(texts)) {
    const text = reaches(maskOf(level), own(levels, name) ?? "viewer") ? textOf(texts[name]) : "";
    texts[name] = text === "" || isNodeId(text) ? null : text;
  }
  return texts as Record<string, string | null>;
}

/** Of these contents, the ones that are searched: texts of up to 1 MiB. */
export async function searchedTexts(
  vault: Pick<Vault, "describe" | "texts">,
  ids: readonly string[],
): Promise<Map<string, string>> {
  const entries = ids.length > 0 ? [...(await vault.describe(ids)).values()] : [];
  const readable = entries.filter(
    (entry) => !isErased(entry) && entry.mediaType.startsWith("text/") && entry.size <= LARGEST_TEXT,
  );
  return readable.length > 0 ? vault.texts(readable.map(({ id }) => id)) : new Map();
}

/** A mere viewer may not open a node, so what is inside it must not be what matches. */
export async function* documentsOf(reading: Reading, nodes: readonly Node[]): AsyncGenerator<Document> {
  const opened = new Set(nodes.filter((node) => holds(reading, "observer", node)));
  const ids = [...opened].flatMap(({ content }) =>
    [content?.subject?.id ?? [], content?.body?.id ?? []].flat(),
  );
  const stored = await searchedTexts(reading.vault, ids);
  for (const node of nodes) {
    const textIn = (slot: string): string | undefined =>
      opened.has(node) ? stored.get(node.content?.[slot]?.id ?? "") : undefined;
    const properties = Object.values(propertyTexts(node, opened.has(node) ? "observer" : "viewer"));
    const texts = [textIn("body"), ...properties].flatMap((text) => (text ? fieldOf(text) : []));
    yield { node, name: fieldOf(textIn("subject") ?? node.name), texts };
  }
}

function fieldOf(text: string): Field {
  return { text, tokens: tokensOf(text) };
}
