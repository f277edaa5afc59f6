import type { AccountId } from "../../domain/accounts.ts";
import { entryOf, type NodeId } from "../../domain/tree/node.ts";
import { WordList } from "./word-list.ts";
import { BREAK, eachToken, type Token } from "./words.ts";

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

const words = new WordList();
const addPlain = words.addPlain.bind(words);

/** The words of a name and of other texts in their order, so that a phrase can be found, and then all else that finds them. */
export function indexWordsOf(name: string, texts: readonly string[]): string {
  const more = new Set<string>();
  eachToken(name, ({ word, aliases = [] }) => {
    words.add(word, false);
    for (const alias of aliases) more.add(alias).add(MARK.inName(alias));
    if (word !== BREAK) more.add(MARK.inName(word));
  });
  const take = ({ word, aliases = [] }: Token): void => {
    words.add(word, true);
    for (const alias of aliases) more.add(alias);
  };
  for (const text of texts) eachToken(text, take, addPlain);
  const all = `${words} ${[...more, ...words.often.map(MARK.often)].join(" ")}`;
  words.clear();
  return all;
}
