import unhomoglyph from "unhomoglyph";
import { visibleIn } from "../plain-text.ts";
import { foldName } from "../tree/names.ts";

/**
 * What a name looks like, by Unicode's table of confusable letters (UTS 39). Two names that share one of these can
 * pose as one another. There are two, since a capital and its small letter resemble different things: I and l, but not i.
 */
export function skeletonsOf(name: string): string[] {
  const plain = visibleIn(name).normalize("NFKD");
  const skeleton = (text: string): string => unhomoglyph(foldName(text).normalize("NFD")).toLowerCase();
  return [...new Set([skeleton(plain), skeleton(unhomoglyph(plain))])];
}
