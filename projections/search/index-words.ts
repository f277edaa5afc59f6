import type { AccountId } from "../../domain/accounts.ts";
import { entryOf, type NodeId } from "../../domain/tree/node.ts";
import { BREAK, eachToken } from "./words.ts";

const OFTEN = 3;
const SHORTEST_NOTED = 4;

/** What the index knows of a node beside its words. Each begins with a colon, which no word of a query does. */
export const MARK = {
  inName: (word: string): string => `:name:${word}`,
  /** The text dwells on this word. */
  often: (word: string): string => `:often:${word}`,
  owner: (owner: AccountId): string => `:by:${owner}`,
  board: (board: NodeId): string => `:in:${entryOf(board)}`,
  kind: (kind: string): string => `:is:${Buffer.from(kind).toString("hex")}`,
  year: (year: number): string => `:y:${year}`,
  month: (month: number): string => `:m:${month}`,
  /** Its name is its own, which a reply's is not. */
  titled: ":titled",
  post: ":post",
  notPost: ":other",
};

/** Months count from the year 0. All before 1970 count as its first, so that there are few to go through. */
export const FIRST_MONTH = 1970 * 12;

export function monthOf(time: string | number): number {
  const date = new Date(time);
  return Math.max(FIRST_MONTH, date.getUTCFullYear() * 12 + date.getUTCMonth());
}

/** The words of a name and of other texts in their order, so that a phrase can be found, and then all else that finds them. */
export function indexWordsOf(name: string, texts: readonly string[]): string[] {
  const words: string[] = [];
  const more = new Set<string>();
  const counts = new Map<string, number>();
  for (const [index, text] of [name, ...texts].entries()) {
    eachToken(text, ({ word, aliases }) => {
      words.push(word);
      if (aliases) for (const alias of aliases) more.add(alias);
      if (index === 0) for (const one of [word, ...(aliases ?? [])]) more.add(MARK.inName(one));
      else if (word.length >= SHORTEST_NOTED) counts.set(word, (counts.get(word) ?? 0) + 1);
    });
  }
  counts.forEach((count, word) => void (count >= OFTEN && more.add(MARK.often(word))));
  more.delete(MARK.inName(BREAK));
  for (const word of more) words.push(word);
  return words;
}
