import type { ExcerptPart } from "../resources.ts";
import type { Document, Field } from "./documents.ts";
import { findTerm, type Term } from "./query.ts";
import { isQuoted } from "./ranking.ts";

const LENGTH = 200;
const LEAD = 50;
const MOST_MATCHES = 200;

interface Match {
  readonly start: number;
  readonly end: number;
  readonly term: number;
}

/** The stretch of text that has the most of the terms, the writer's own before a quotation. Failing that, the name. */
export function excerptOf({ name, texts }: Document, terms: readonly Term[]): ExcerptPart[] {
  let best = { field: name, matches: matchesIn(name, terms), start: 0, worth: 0 };
  for (const field of texts) {
    const matches = matchesIn(field, terms);
    for (const { start } of matches) {
      const near = matches.filter((other) => other.start >= start && other.end <= start + LENGTH - LEAD);
      const worth =
        Math.max(1, new Set(near.map(({ term }) => term)).size) - (isQuoted(field.text, start) ? 0.5 : 0);
      if (worth > best.worth) best = { field, matches, start, worth };
    }
  }
  return partsOf(best.field, best.matches, best.start);
}

function matchesIn({ tokens }: Field, terms: readonly Term[]): Match[] {
  const all = terms.flatMap((one, term) =>
    findTerm(tokens, one)
      .slice(0, MOST_MATCHES)
      .map(({ first, last }) => ({ start: first.start, end: last.end, term })),
  );
  return all.sort((a, b) => a.start - b.start).slice(0, MOST_MATCHES);
}

/** It is cut between words, so never inside a character. */
function partsOf({ text, tokens }: Field, matches: readonly Match[], around: number): ExcerptPart[] {
  const from = around <= LEAD ? 0 : (tokens.find(({ start }) => start >= around - LEAD)?.start ?? around);
  const last = tokens.findLast(({ start, end }) => end <= from + LENGTH || start <= around);
  const to = text.length <= from + LENGTH ? text.length : Math.min(last?.end ?? from, from + 2 * LENGTH);
  const parts: ExcerptPart[] = [];
  let at = from;
  const add = (end: number, match: boolean): void => {
    if (end > at) parts.push({ text: text.slice(at, end).replace(/\s+/g, " ").toWellFormed(), match });
    at = Math.max(at, end);
  };
  for (const { start, end } of matches.filter((match) => match.end > from && match.start < to)) {
    add(start, false);
    add(Math.min(end, to), true);
  }
  add(to, false);
  const dots = { text: "…", match: false };
  return [...(from > 0 ? [dots] : []), ...parts, ...(to < text.length ? [dots] : [])];
}
