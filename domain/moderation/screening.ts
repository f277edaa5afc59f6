import unhomoglyph from "unhomoglyph";
import { isBlank, visibleIn } from "../plain-text.ts";
import type { Site } from "../site.ts";
import type { Node } from "../tree/node.ts";
import { lineage } from "../tree/walk.ts";

// The words and the link domains that an area holds for a host, and the links that a new member's post has.

/** In these scripts no spaces mark where a word ends. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

export interface HoldLists {
  readonly words: readonly string[];
  readonly domains: readonly string[];
}

/** Those of a place and of all above it. */
export function holdListsAt(site: Site, place: Node): HoldLists | undefined {
  const listed = (name: string): string[] =>
    lineage(site, place)
      .flatMap(({ properties }) => properties[name] ?? [])
      .filter((entry): entry is string => typeof entry === "string" && !isBlank(entry));
  const [words, domains] = [listed("holdWords"), listed("holdDomains")];
  return words.length + domains.length > 0 ? { words, domains } : undefined;
}

export function matchesLists({ words, domains }: HoldLists, text: string): boolean {
  const plain = asRead(text);
  const looks = words.length > 0 ? looksOf(plain) : "";
  const hosts = new Set(
    domains.length > 0
      ? (plain.replaceAll("。", ".").match(/[\p{L}\p{N}.-]+/gu) ?? []).map((host) =>
          host.replace(/^\.|\.{1,9}$/g, ""),
        )
      : [],
  );
  const wanted = domains.map((domain) => asRead(domain).replace(/^([a-z]+:\/\/)?(www\.|\.)?|\/.*$/g, ""));
  return (
    words.some((word) => hasWord(looks, looksOf(asRead(word)))) ||
    [...hosts].some(
      (host) => host.includes(".") && wanted.some((domain) => host === domain || host.endsWith(`.${domain}`)),
    )
  );
}

export function countLinks(text: string): number {
  return new Set(asRead(text).match(/(?:https?:\/\/|ftp:\/\/|(?:\]\(|\]:) ?<?\/\/|\bwww\.)[^\s)\]>]+/g)).size;
}

/** A text as its reader meets it: without Markdown's marks and escapes, accents, capitals, or what takes no room. */
function asRead(text: string): string {
  const character = (code: number): string => (code <= 0x10ffff ? String.fromCodePoint(code) : "");
  const decoded = text
    .replace(/&#(x[\da-f]{1,6}|\d{1,7});/gi, (_, code: string) =>
      character(Number(code.replace(/^x/i, "0x"))),
    )
    .replace(
      /&(\w{2,14});/g,
      (_, name: string) =>
        ENTITIES.get(name) ??
        /^[a-z](?=acute|grave|uml|circ|tilde|ring|cedil|opf|scr|fr)/i.exec(name)?.[0] ??
        "",
    )
    .replace(/%([2-7][\da-f])/gi, (_, code: string) => character(Number.parseInt(code, 16)));
  return visibleIn(decoded.normalize("NFKD").replace(/[\u0300-\u036f*_~`\\]/g, "")).toLowerCase();
}

const ENTITIES = new Map(
  Object.entries({ period: ".", colon: ":", sol: "/", nbsp: " ", amp: "&", quot: " ", lt: " ", gt: " " }),
);

/** Letters that look alike, such as Latin and Cyrillic a, become one. */
function looksOf(text: string): string {
  return unhomoglyph(text).toLowerCase();
}

function hasWord(text: string, word: string): boolean {
  if (word === "") return false;
  if (UNSPACED.test(word)) return text.includes(word);
  const isLetter = (at: number): boolean =>
    /[\p{L}\p{N}]/u.test(text.charAt(at)) && !UNSPACED.test(text.charAt(at));
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!isLetter(at - 1) && !isLetter(at + word.length)) return true;
  return false;
}
