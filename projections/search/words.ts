import type { Json } from "../../domain/json.ts";
import { foldWord, LONGEST_WORD } from "./fold-word.ts";

// The one rule that splits texts and queries into words. It is here, and not in a store, so that all stores find
// the same. It uses no dictionary: a script without spaces is split into characters, and searched for as a phrase.

/** Raise the first number whenever a text would be split or marked otherwise. Unicode's tables come with Node, and count too. */
export const WORD_RULE = 4_000 + Math.round(10 * Number.parseFloat(process.versions.unicode ?? "0"));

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
const TOKEN = new RegExp(`(${CHARACTER})|${WORD}`, "gu");
const APOSTROPHE = /['’ʼ]/;
/** Mail is wrapped wherever a line is full, and an emoji may be made of several. */
const JOINS = /^(?:\r?\n|\u200d|\u200b)?$/;

/** What an ASCII character can be to a word: nothing, a part of it, or a sign that `WORD` may take in. */
const [GAP, PLAIN, SIGN] = [0, 1, 2];
const ASCII = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[a-z0-9]/i.test(character)) return PLAIN;
  return "'+#".includes(character) ? SIGN : GAP;
});

const DOT = ".".charCodeAt(0);
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
const usualCodes = new Uint16Array(16_384);
const usualBytes = Buffer.from(usualCodes.buffer);

/** Valid until the next call. An array is read several times faster than a string, which may be of many makes. */
function codesOf(text: string): Uint16Array {
  const codes = text.length > usualCodes.length ? new Uint16Array(text.length) : usualCodes;
  const bytes = codes === usualCodes ? usualBytes : Buffer.from(codes.buffer);
  bytes.write(text, "utf16le");
  if (IS_BIG_ENDIAN) bytes.subarray(0, 2 * text.length).swap16();
  return codes;
}

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  eachToken(text, (token) => tokens.push(token));
  return tokens;
}

/**
 * Words of nothing but ASCII are cut out by hand, several times faster than `TOKEN` finds the same ones. If there is a
 * `takePlain`, it gets those of them that only need lower case, and no string is made of them.
 */
export function eachToken(
  text: string,
  take: (token: Token) => void,
  takePlain?: (codes: Uint16Array, start: number, end: number) => void,
): void {
  const codes = codesOf(text);
  let lastUnspacedEnd = -1;
  for (let at = 0; at < text.length; ) {
    let end = at;
    let next: number = GAP;
    for (; end < text.length; end += 1) {
      const code = codes[end] as number;
      next = code < 128 ? (ASCII[code] as number) : SIGN;
      if (next !== PLAIN) break;
    }
    if (next !== SIGN && end - at <= LONGEST_WORD) {
      if (end > at) lastUnspacedEnd = -1;
      if (end > at && takePlain && (at === 0 || codes[at - 1] !== DOT)) takePlain(codes, at, end);
      else if (end > at) {
        const typed = text.slice(at, end);
        const word = typed.toLowerCase();
        take({ word, start: at, end, isUnspaced: false, aliases: aliasesOf(text, at, typed, word) });
      }
      at = end + 1;
      continue;
    }

    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match) return;

    const { 0: typed, 1: character, index: start } = match;
    const isUnspaced = character !== undefined;
    at = start + typed.length;
    if (isUnspaced && lastUnspacedEnd >= 0 && !JOINS.test(text.slice(lastUnspacedEnd, start))) {
      take({ word: BREAK, start: lastUnspacedEnd, end: start, isUnspaced, aliases: undefined });
      lastUnspacedEnd = start;
    }
    const word = foldWord(typed);
    if (!word) continue;

    take({
      word,
      start,
      end: at,
      isUnspaced,
      aliases: isUnspaced ? undefined : aliasesOf(text, start, typed, word),
    });
    lastUnspacedEnd = isUnspaced ? at : -1;
  }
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
