import { foldName } from "../../domain/tree/names.ts";

/** Stands for any run of characters, and for any one character. */
export const ANY_RUN = Symbol("*");
export const ANY_ONE = Symbol("?");

export type Pattern = readonly (string | typeof ANY_RUN | typeof ANY_ONE)[];

/** `*` and `?`, with `\` to escape either, compared as sibling names are. */
export function globMatcher(glob: string): (name: string) => boolean {
  const pattern = (foldName(glob).match(/\\.|./gsu) ?? []).map((part) => {
    if (part === "*") return ANY_RUN;
    return part === "?" ? ANY_ONE : part.replace(/^\\(?=.)/su, "");
  });
  return (name) => matchesPattern(pattern, foldName(name));
}

/** It goes back to the last run only, so no pattern can make it slow, as one can a regular expression. */
export function matchesPattern(pattern: Pattern, text: string): boolean {
  const characters = [...text];
  let at = 0;
  let run = { at: -1, index: 0 };
  for (let index = 0; index < characters.length; ) {
    if (pattern[at] === ANY_RUN) {
      run = { at: ++at, index };
    } else if (pattern[at] === ANY_ONE || pattern[at] === characters[index]) {
      at += 1;
      index += 1;
    } else if (run.at >= 0) {
      at = run.at;
      index = ++run.index;
    } else {
      return false;
    }
  }
  return pattern.slice(at).every((part) => part === ANY_RUN);
}
