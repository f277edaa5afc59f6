import { invalid, Refused } from "../../domain/refusal.ts";
import { BREAK, type Token, tokensOf } from "./words.ts";

const MOST_TERMS = 32;
const LONGEST_QUERY = 1000;

/** One word, or words that must follow one another. */
export interface Term {
  readonly words: readonly string[];
  /** A single word that may also be the beginning of a longer one. */
  readonly isPrefix: boolean;
}

export interface Terms {
  readonly wanted: readonly Term[];
  readonly unwanted: readonly Term[];
}

/** An unclosed quote runs to the end. Words of at least `shortestPrefix` letters find longer ones too. */
export function parseQuery(text: string, shortestPrefix: number): Terms {
  if (text.length > LONGEST_QUERY)
    throw new Refused(invalid("q", `A search has at most ${LONGEST_QUERY} characters.`));
  const [wanted, unwanted] = [new Map<string, Term>(), new Map<string, Term>()];
  for (const [, minus, quoted, bare = ""] of text.matchAll(
    /((?<!\S)-(?!-))?(?:["“„«「]([^"“”»」]*)["“”»」]?|([^\s"“„«「]+))/gu,
  )) {
    const tokens = tokensOf(quoted ?? bare);
    const terms = quoted !== undefined || minus ? [exactly(tokens)] : termsOf(tokens, shortestPrefix);
    for (const term of terms)
      if (term.words.length > 0) (minus ? unwanted : wanted).set(term.words.join(" "), term);
  }
  if (wanted.size + unwanted.size > MOST_TERMS)
    throw new Refused(invalid("q", `Search for ${MOST_TERMS} words at most.`));
  return { wanted: [...wanted.values()], unwanted: [...unwanted.values()] };
}

function exactly(tokens: readonly Token[]): Term {
  const [first] = tokens;
  return {
    words: first && tokens.length === 1 ? [asTyped(first)] : tokens.map(({ word }) => word),
    isPrefix: false,
  };
}

/** Characters of a script without spaces that stand together are one term. */
function termsOf(tokens: readonly Token[], shortestPrefix: number): Term[] {
  const terms: Term[] = [];
  let run: string[] | undefined;
  for (const token of tokens) {
    const { word, isUnspaced } = token;
    if (!isUnspaced)
      terms.push({ words: [asTyped(token)], isPrefix: word.length >= shortestPrefix && !word.includes("_") });
    if (!isUnspaced || word === BREAK) run = undefined;
    else if (!run?.push(word)) {
      run = [word];
      terms.push({ words: run, isPrefix: false });
    }
  }
  return terms;
}

/** Somebody who types `.NET` does not mean a net. */
function asTyped({ word, aliases }: Token): string {
  return aliases?.[0]?.startsWith(".") ? aliases[0] : word;
}

/** Where a term stands in a text: its first and last token, and whether that is the very word. */
export function findTerm(
  tokens: readonly Token[],
  { words, isPrefix }: Term,
): { first: Token; last: Token; isWhole: boolean }[] {
  const [head = "", ...rest] = words;
  const fits = (word: string): boolean => (isPrefix ? word.startsWith(head) : word === head);
  const found = [];
  for (let index = 0; index < tokens.length; index += 1) {
    const first = tokens[index] as Token;
    if (!fits(first.word) && !(rest.length === 0 && first.aliases?.some(fits))) continue;
    if (!rest.every((word, step) => tokens[index + step + 1]?.word === word)) continue;
    found.push({ first, last: tokens[index + rest.length] as Token, isWhole: first.word === head });
  }
  return found;
}
