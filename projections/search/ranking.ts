import { threadOf } from "../../domain/threads/thread-of.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { entryOf } from "../../domain/tree/node.ts";
import type { Document, Field } from "./documents.ts";
import { findTerm, type Term } from "./query.ts";

// BM25 with weighted fields. `SATURATION` is its k1, and `LENGTH_SHARE` its b.
const SATURATION = 1.2;
const LENGTH_SHARE = 0.75;

/** What one use of a word counts, where one in the writer's own text counts 1. */
const WEIGHT = { name: 4, nameOfReply: 0.3, quoted: 0.25, longerWord: 0.5 };

/** The best first, and of equal ones the newest. `shares` says for each term how common it is. */
export function ranked(
  documents: readonly Document[],
  terms: readonly Term[],
  shares: readonly number[],
): Document[] {
  const lengths = documents.map(({ texts }) => texts.reduce((sum, { tokens }) => sum + tokens.length, 0));
  const usualLength = lengths.reduce((sum, length) => sum + length, 0) / documents.length || 1;
  const scored = documents.map((document, index) => {
    const { node, name, texts } = document;
    const isReply = isInConversation(node) && threadOf(node) !== node.id;
    const dilution = 1 - LENGTH_SHARE + (LENGTH_SHARE * (lengths[index] ?? 0)) / usualLength;
    let score = 0;
    for (const [at, term] of terms.entries()) {
      const inName = Math.min(1, usesIn(name, term)) * (isReply ? WEIGHT.nameOfReply : WEIGHT.name);
      const inTexts = texts.reduce((sum, field) => sum + usesIn(field, term), 0) / dilution;
      // Each field saturates by itself, so no number of uses in a text outweighs the subject.
      const strength = saturated(inName) * 2 + saturated(inTexts);
      score += weightOf(shares[at] ?? 1) * strength;
    }
    return { document, score };
  });
  scored.sort((a, b) => b.score - a.score || entryOf(b.document.node.id) - entryOf(a.document.node.id));
  return scored.map(({ document }) => document);
}

/** A word tells more, the smaller the share of nodes that have it. */
export function weightOf(share: number): number {
  return Math.log(1 + 1 / share);
}

function saturated(uses: number): number {
  return uses / (uses + SATURATION);
}

function usesIn({ text, tokens }: Field, term: Term): number {
  let uses = 0;
  for (const { first, isWhole } of findTerm(tokens, term).slice(0, 100)) {
    uses += (isWhole ? 1 : WEIGHT.longerWord) * (isQuoted(text, first.start) ? WEIGHT.quoted : 1);
  }
  return uses;
}

/** In mail and in Markdown alike, a quoted line begins with `>`. */
export function isQuoted(text: string, at: number): boolean {
  const start = text.lastIndexOf("\n", at) + 1;
  return /^\s{0,3}>/.test(text.slice(start, start + 4));
}
