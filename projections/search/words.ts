import type { Json } from "../../domain/json.ts";
import { foldWord, LONGEST_WORD } from "./fold-word.ts";

// The one rule that splits texts and queries into words. It is here, and not in a store, so that all stores find
// the same. It uses no dictionary: a script without spaces is split into characters, and searched for as a phrase.

/** Raise the first number whenever a text would be split otherwise. Unicode's tables come with Node, and count too. */
export const WORD_RULE = 3_000 + Math.round(10 * Number.parseFloat(process.versions.unicode ?? "0"));

/** Stands between two characters of a script without spaces that do not follow one another directly. */
export const BREAK = "_";

export interface Token {
  readonly word: string;
  readonly start: number;
  readonly end: number;
  /** It is one character of a script without spaces, or one emoji. */
  readonly isUnspaced: boolean;
  /** What else finds it: `ecole` for `l'école`, and `.net` for `.NET`. */
  readonly aliases?: readonly string[];
}

// Hangul has spaces, but its words take endings and join into compounds.
const SCRIPTS =
  "Han Hiragana Katakana Bopomofo Hangul Yi Thai Lao Khmer Myanmar Tai_Le New_Tai_Lue Tai_Tham Tai_Viet Javanese Balinese Buginese";
const UNSPACED = `${SCRIPTS.split(" ")
  .map((script) => `\\p{sc=${script}}`)
  .join("")}ーｰ`;
const JAMO = "[\\u1100-\\u115f]+[\\u1160-\\u11ff]*";
const EMOJI = "\\p{Regional_Indicator}{2}|\\p{Extended_Pictographic}";
const CHARACTER = `(?:${JAMO}|(?=[\\p{L}\\p{N}])[${UNSPACED}])[\\p{M}ﾞﾟ]*|(?:${EMOJI})[\\p{Emoji_Modifier}\\p{M}]*`;
const LETTER = `(?![${UNSPACED}ʼ])[\\p{L}\\p{N}]`;

const PART = `${LETTER}(?:${LETTER}|[\\p{M}\\u00ad\\u200c\\u200d])*`;
const WORD = `${PART}(?:['’ʼ]${PART})*(?:[+＋]{2}|[+＋#＃♯](?!${LETTER}))?`;
/** Most words are these. They match `WORD` too, but need no folding. */
const PLAIN_WORD = "[a-z0-9]+(?=[ .,\\n])";
const TOKEN = new RegExp(`(${PLAIN_WORD})|(${CHARACTER})|${WORD}`, "gu");
const APOSTROPHE = /['’ʼ]/;
/** Mail is wrapped wherever a line is full, and an emoji may be made of several. */
const JOINS = /^(?:\r?\n|\u200d|\u200b)?$/;

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [typed, plain, character] = match;
    const { index: start } = match;
    const isUnspaced = character !== undefined;
    const last = isUnspaced ? tokens.at(-1) : undefined;
    if (last?.isUnspaced && !JOINS.test(text.slice(last.end, start))) {
      tokens.push({ word: BREAK, start: last.end, end: start, isUnspaced });
    }
    const word = plain && plain.length <= LONGEST_WORD ? plain : foldWord(typed);
    const aliases = isUnspaced ? undefined : aliasesOf(text, start, typed, word);
    if (word) tokens.push({ word, start, end: start + typed.length, isUnspaced, aliases });
  }
  return tokens;
}

function aliasesOf(text: string, start: number, typed: string, word: string): string[] | undefined {
  if (text[start - 1] === "." && /^[\s(]?$/.test(text[start - 2] ?? "")) return [`.${word}`];
  return word.length !== typed.length && APOSTROPHE.test(typed)
    ? typed.split(APOSTROPHE).map(foldWord)
    : undefined;
}

export function wordsOf(text: string): string[] {
  return tokensOf(text).map(({ word }) => word);
}

/** All the text in a property's value. Of an object that has a `type`, only its `value` or `values`. */
export function textOf(value: Json | undefined): string {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return "";
  const parts = "type" in value ? [value.value, value.values] : Object.values(value);
  return parts.map(textOf).join(" ").trim();
}
