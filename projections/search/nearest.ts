import type { Document } from "./documents.ts";
import { type Finder, hasAll } from "./finder.ts";
import { ranked, weightOf } from "./ranking.ts";

const FEWEST_WORDS = 4;
const RAREST = 5;
const MATCHES_OF_EACH = 50;
/** The words that a near match has must make up this share of the weight of all the words. */
const LEAST_SHARE = 0.4;

/** People type whole questions, and nothing may have every word of one. These have its most telling words, the best first. */
export async function nearestMatches(finder: Finder, end: number): Promise<Document[]> {
  const { wanted } = finder.terms;
  if (wanted.length < FEWEST_WORDS) return [];
  const shares = await Promise.all(wanted.map((term) => finder.shareWith(term, end)));
  const weighed = wanted.map((term, index) => ({ term, weight: weightOf(shares[index] ?? 1) }));
  const sum = (some: typeof weighed): number => some.reduce((all, { weight }) => all + weight, 0);
  const least = LEAST_SHARE * sum(weighed);
  const phrases = wanted.filter(({ words }) => words.length > 1);
  const isNear = ({ name, texts }: Document): boolean =>
    hasAll([name, ...texts], phrases) &&
    sum(weighed.filter(({ term }) => hasAll([name, ...texts], [term]))) >= least;

  const found = new Map<string, Document>();
  let tried = 0;
  for (const { term } of weighed.toSorted((a, b) => b.weight - a.weight)) {
    const { documents } = await finder.for(term).take(MATCHES_OF_EACH, { descending: true });
    for (const document of documents.filter(isNear)) found.set(document.node.id, document);
    if (documents.length > 0 && ++tried === RAREST) break;
  }
  return ranked([...found.values()], wanted, shares);
}
