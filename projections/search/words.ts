import type { Json } from "../../domain/json.ts";
import { foldName } from "../../domain/tree/names.ts";

const LONGEST_WORD = 40;
/** Letters whose stroke or ligature Unicode does not take apart. */
const PLAIN: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ħ: "h", ı: "i", æ: "ae", œ: "oe" };
/** In scripts that are written without spaces, each character counts as a word. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}])+/gu;

/** The words of a text, without case or accents. Done here, so that every store finds the same. */
export function wordsOf(text: string): string[] {
  const words = /^[\0-\x7f]*$/.test(text) ? text.toLowerCase().match(/[a-z0-9]+/g) : plain(text).match(WORD);
  if (!words?.some((word) => word.length > LONGEST_WORD)) return words ?? [];
  return words.map((word) => [...word].slice(0, LONGEST_WORD).join(""));
}

function plain(text: string): string {
  const bare = foldName(text.normalize("NFKD").replace(/\p{M}/gu, ""));
  return bare.replace(/[øłđħıæœ]/g, (letter) => PLAIN[letter] ?? letter);
}

/** All the text in a property's value. Of an object that has a `type`, only its `value` or `values`. */
export function textOf(value: Json | undefined): string {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return "";
  const parts = "type" in value ? [value.value, value.values] : Object.values(value);
  return parts.map(textOf).join(" ").trim();
}
