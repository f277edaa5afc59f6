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
  kind: repeating((kind: string): string => `:is:${Buffer.from(kind).toString("hex")}`),
  year: (year: number): string => `:y:${year}`,
  month: (month: number): string => `:m:${month}`,
  /** It begins a thread, so its subject is its own, which a reply's is not. */
  opener: ":opener",
  post: ":post",
  notPost: ":other",
};

/** Months count from the year 0. All before 1970 count as its first, so that there are few to go through. */
export const FIRST_MONTH = 1970 * 12;

export const monthOf = repeating((time: string | number): number => {
  const date = new Date(time);
  return Math.max(FIRST_MONTH, date.getUTCFullYear() * 12 + date.getUTCMonth());
});

/** Keeps the last answer, since the nodes of one change mostly have one kind and one time. */
function repeating<Question, Answer>(work: (question: Question) => Answer): (question: Question) => Answer {
  let last: { question: Question; answer: Answer } | undefined;
  return (question) => {
    if (!last || last.question !== question) last = { question, answer: work(question) };
    return last.answer;
  };
}

const words = new WordList();
const addPlain = words.addPlain.bind(words);

/** The words of a name and of other texts in their order, so that a phrase can be found, and then all else that finds them. */
export function indexWordsOf(name: string, texts: readonly string[]): string {
  // A word may come twice among these, which the index takes as once.
  let more = "";
  eachToken(name, ({ word, aliases }) => {
    words.add(word, false);
    if (aliases) for (const alias of aliases) more += ` ${alias} ${MARK.inName(alias)}`;
    if (word !== BREAK) more += ` ${MARK.inName(word)}`;
  });
  const take = ({ word, aliases }: Token): void => {
    words.add(word, true);
    if (aliases) for (const alias of aliases) more += ` ${alias}`;
  };
  for (const text of texts) if (text) eachToken(text, take, addPlain);
  for (const word of words.often) more += ` ${MARK.often(word)}`;
  const all = words.toString() + more;
  words.clear();
  return all;
}
