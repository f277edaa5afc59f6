import { excerpt } from "../../../domain/refusal.ts";
import { ANY_ONE, ANY_RUN, matchesPattern } from "../../../projections/reading/glob.ts";
import { wordsOf } from "../../../projections/search/words.ts";

/** Each text as its words, with a space before and after each. */
type Test = (spaced: readonly string[]) => boolean;

const MOST_DEPTH = 20;
const UNSUPPORTED = /~[\d.]*$|\^[\d.]+$|^[[{]|[\]}]$|^(&&|\|\|)$|^!./;

class Unsupported extends Error {}

/**
 * JCR's search expression: terms that must all be there, "a phrase", -excluded, OR between alternatives, parentheses,
 * and the wildcards * and ?. A string is what is wrong with it.
 */
export function fullTextMatcher(expression: string): ((texts: readonly string[]) => boolean) | string {
  const parts = expression.match(/[-+]?"[^"]*"(?:[~^][\d.]*)?|[-+]?\(|\)|(?:\\.|[^\s()])+/g) ?? [];
  try {
    const test = alternatives(parts.reverse(), 0);
    return test
      ? (texts) => test(texts.map((text) => ` ${wordsOf(text).join(" ")} `))
      : "CONTAINS needs a word to look for";
  } catch (error) {
    if (error instanceof Unsupported) return error.message;
    throw error;
  }
}

/** Takes parts from the end of the list, up to the parenthesis that closes this depth. */
function alternatives(parts: string[], depth: number): Test | undefined {
  if (depth > MOST_DEPTH) throw new Unsupported("CONTAINS has too many parentheses inside each other");
  const groups: Test[][] = [[]];
  let isNegated = false;
  let part = parts.pop();
  for (; part !== undefined && part !== ")"; part = parts.pop()) {
    if (part === "OR") groups.push([]);
    else if (part !== "AND" && part !== "NOT") {
      const test = /^[-+]?\($/.test(part) ? alternatives(parts, depth + 1) : term(part);
      const isExcluded = isNegated !== part.startsWith("-");
      if (test) groups.at(-1)?.push(isExcluded ? (spaced) => !test(spaced) : test);
    }
    isNegated = part === "NOT";
  }
  if ((part === ")") !== depth > 0) throw new Unsupported("CONTAINS has a parenthesis without its partner");
  const filled = groups.filter((tests) => tests.length > 0);
  return filled.length > 0
    ? (spaced) => filled.some((tests) => tests.every((test) => test(spaced)))
    : undefined;
}

function term(part: string): Test | undefined {
  const plain = part.replace(/\\./g, " ");
  if (UNSUPPORTED.test(plain))
    throw new Unsupported(
      `CONTAINS does not support ${excerpt(part)}. It knows words, "phrases", -, OR, ( ), * and ?`,
    );
  const words = wordsOf(plain).join(" ");
  if (words === "") return undefined;
  if (plain.endsWith('"') || !/\?|\*./.test(plain)) {
    const phrase = ` ${words}${plain.endsWith("*") ? "" : " "}`;
    return (spaced) => spaced.some((text) => text.includes(phrase));
  }
  const folded = plain
    .split(/([*?])/)
    .map((piece, index) => (index % 2 === 1 ? piece : wordsOf(piece).join(" ")));
  const patterns = folded
    .join("")
    .split(" ")
    .map((word) =>
      Array.from(word, (letter) => (letter === "*" ? ANY_RUN : letter === "?" ? ANY_ONE : letter)),
    );
  return (spaced) =>
    spaced.some((text) => {
      const all = text.trim().split(" ");
      return all.some((_, start) =>
        patterns.every((pattern, index) => matchesPattern(pattern, all[start + index] ?? "")),
      );
    });
}
