import type { AccountId } from "../accounts.ts";
import type { Site } from "../site.ts";
import { foldName } from "../tree/names.ts";

const MENTION = /(?<![\p{L}\p{N}_@/.\\])@(\p{L}[\p{L}\p{M}\p{N}._@+-]{0,63})/gu;
const FENCE = /^ {0,3}(```|~~~)/;

/** A text cut at its `@login`s, which are the parts at odd indexes. A full stop after one is not part of it. */
export function splitAtMentions(text: string): string[] {
  const parts: string[] = [];
  let done = 0;
  for (const { 0: whole, index } of text.matchAll(MENTION)) {
    const mention = whole.replace(/[.@-]+$/, "");
    parts.push(text.slice(done, index), mention);
    done = index + mention.length;
  }
  return [...parts, text.slice(done)];
}

/** The accounts that a text names. A name in code or in a quotation is not its writer's call to anybody. */
export function mentionedIn(site: Site, text: string): AccountId[] {
  if (!text.includes("@")) return [];
  let isInCode = false;
  const ownLines = text.split("\n").filter((line) => {
    if (FENCE.test(line)) isInCode = !isInCode;
    return !isInCode && !line.trimStart().startsWith(">");
  });
  const parts = splitAtMentions(ownLines.join("\n").replace(/`[^`\n]{1,200}`/g, " "));
  const accounts = parts.flatMap(
    (part, index) => (index % 2 === 1 && site.logins.get(foldName(part.slice(1)))) || [],
  );
  return [...new Set(accounts)];
}
