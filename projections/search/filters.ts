import type { AccountId } from "../../domain/accounts.ts";
import { actorIdNamed } from "../../domain/actors.ts";
import { formerMembersJoinedTo } from "../../domain/people/former-members.ts";
import { writerOf } from "../../domain/people/whose-words.ts";
import { invalid, Refused } from "../../domain/refusal.ts";
import { holds, isPlaceholder, maySee } from "../../domain/rights/access.ts";
import { everyCarrier } from "../../domain/rights/granting.ts";
import type { Site } from "../../domain/site.ts";
import { writtenAt } from "../../domain/threads/written-at.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { foldName } from "../../domain/tree/names.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../domain/tree/walk.ts";
import { parseTime } from "../history/moment.ts";
import type { Reading } from "../reading/reading.ts";
import { FIRST_MONTH, MARK, monthOf } from "./index-words.ts";

const MOST_BOARDS_WEIGHED = 2000;
const MOST_BOARDS_NAMED = 250;

export interface SearchFilter {
  readonly under?: Node;
  /** An account's or a former member's id, a login or a display name. */
  readonly author?: string;
  readonly kind?: string;
  /** A day or an ISO time. Both ends count, and a day counts whole, in UTC. */
  readonly from?: string;
  readonly to?: string;
}

/** The caller's rights and the search's filters. `admits` decides. The rest only lets the index skip rows that it would reject. */
export interface Sieve {
  admits(node: Node): boolean;
  /** Lists of marks. A row must have one mark of each list. */
  readonly anyOf: readonly (readonly string[])[];
  /** Lists of marks. A row that has all the marks of any one list is skipped. */
  readonly without: readonly (readonly string[])[];
  /** The months that a match can be from. */
  readonly months: readonly [first: number, last: number];
}

export function sieveOf(reading: Reading, { under, author, kind, ...period }: SearchFilter): Sieve {
  const { site } = reading;
  const authors = author === undefined ? undefined : peopleCalled(site, author);
  const [from, to] = [timeOf("from", period.from), timeOf("to", period.to)];
  // A clock may have been ahead, so a node can be from a little after today.
  const months = [
    from === undefined ? FIRST_MONTH : monthOf(from),
    Math.min(monthOf(to ?? 8e15), monthOf(Date.now()) + 12),
  ] as const;
  const boards = boardMarksOf(reading, under);
  const isDated = from !== undefined || to !== undefined;
  return {
    admits(node) {
      const written = isDated ? Date.parse(writtenAt(node)) : 0;
      if ((kind && node.kind !== kind) || written < (from ?? written) || written > (to ?? written))
        return false;
      if (authors && !authors.includes(writerOf(node) ?? "")) return false;
      return (
        maySee(reading, node) && !isPlaceholder(reading, node) && (!under || isWithin(site, node, under.id))
      );
    },
    anyOf: [
      ...boards.anyOf,
      ...(kind ? [[MARK.kind(kind)]] : []),
      ...(authors ? [[MARK.notPost, ...authors.map(MARK.owner)]] : []),
      ...(isDated ? [periodMarksOf(months)] : []),
    ],
    without: boards.without,
    months,
  };
}

/** The index passes over the boards that are closed to the caller, so that what lies there costs a search next to no time. */
function boardMarksOf(reading: Reading, under: Node | undefined): Pick<Sieve, "anyOf" | "without"> {
  const { site } = reading;
  const ids = site.postCounts.keys();
  if (ids.length > MOST_BOARDS_WEIGHED || (under && isInConversation(under)))
    return { anyOf: [], without: [] };
  // A message with a token of its own may be open although its board is not.
  const carriers = nodesOf(site, everyCarrier(site));
  const withOpenPost = new Set(
    carriers.filter((node) => isInConversation(node) && maySee(reading, node)).map(({ parent }) => parent),
  );
  const [open, closed] = [[MARK.notPost], [] as string[]];
  for (const board of nodesOf(site, ids)) {
    const isOpen = isAlive(site, board) && (withOpenPost.has(board.id) || holds(reading, "observer", board));
    (isOpen && (!under || isWithin(site, board, under.id)) ? open : closed).push(MARK.board(board.id));
  }
  if (open.length <= Math.min(closed.length, MOST_BOARDS_NAMED)) return { anyOf: [open], without: [] };
  return { anyOf: [], without: closed.slice(0, MOST_BOARDS_NAMED).map((mark) => [mark]) };
}

function periodMarksOf([first, last]: Sieve["months"]): string[] {
  const marks = [MARK.month(first)];
  for (let month = first; month <= last; ) {
    const isWholeYear = month % 12 === 0 && month + 11 <= last;
    marks.push(isWholeYear ? MARK.year(month / 12) : MARK.month(month));
    month += isWholeYear ? 12 : 1;
  }
  return marks;
}

/** A name that nobody has is no error, so a search does not tell who has an account. */
function peopleCalled(site: Site, name: string): AccountId[] {
  const wanted = foldName(name);
  const ids = [actorIdNamed(site, name) ?? []].flat();
  for (const people of [site.people, site.formerPeople]) {
    for (const [id, { displayName }] of people.entries()) if (foldName(displayName) === wanted) ids.push(id);
  }
  return ids.flatMap((id) => [id, ...formerMembersJoinedTo(site, id).map((former) => former.id)]);
}

function timeOf(field: "from" | "to", text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const time = parseTime(text, { endsPeriod: field === "to" });
  if (time) return Date.parse(time);
  throw new Refused(invalid(field, `"${field}" must be a day such as 2026-12-20, or an ISO time.`));
}
