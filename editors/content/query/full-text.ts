import { wordsOf } from "../../../projections/search/words.ts";

interface Term {
  readonly excluded: boolean;
  /** Its words as they stand in a `spaced` text; without the closing space, they are a beginning. */
  readonly phrase: string;
}

/**
 * JCR's search expression: terms that must all be there, "a phrase", -excluded, OR between
 * alternatives, and a closing * for any ending. Nothing, if it has no word to look for.
 */
export function fullTextMatcher(expression: string): ((texts: readonly string[]) => boolean) | undefined {
  const groups: Term[][] = [[]];
  for (const part of expression.match(/-?"[^"]*"|\S+/g) ?? []) {
    const words = wordsOf(part).join(" ");
    if (part === "OR") groups.push([]);
    else if (words !== "") {
      groups
        .at(-1)
        ?.push({ excluded: part.startsWith("-"), phrase: ` ${words}${part.endsWith("*") ? "" : " "}` });
    }
  }
  const alternatives = groups.filter((terms) => terms.length > 0);
  if (alternatives.length === 0) return undefined;
  return (texts) => {
    const spaced = texts.map((text) => ` ${wordsOf(text).join(" ")} `).join("|");
    return alternatives.some((terms) =>
      terms.every(({ excluded, phrase }) => spaced.includes(phrase) !== excluded),
    );
  };
}
