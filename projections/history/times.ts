import { scan } from "../reading/paging.ts";
import type { RowReader } from "../runner/view-store.ts";
import { type HistoryRow, TAG } from "./history-row.ts";

// Times in the log step back where a clock was wrong. Between two such steps they only rise.

/** Positions, both included, through which time does not step back. */
interface Stretch {
  readonly first: number;
  readonly last: number;
}

/**
 * The last position at or before a time, or 0. After a step back, the log passes some times twice. The later pass
 * counts, as the one after the clock was put right, unless `wasBehind` shows that its clock was the wrong one.
 */
export async function positionAt(rows: RowReader, time: string): Promise<number> {
  const wanted = Date.parse(time);
  const stretches = await stretchesOf(rows);
  for (const [index, stretch] of stretches.entries()) {
    if ((await timeAt(rows, stretch.first)) > wanted) continue;
    const earlier = stretches[index + 1];
    const isPassedTwice = earlier && (await timeAt(rows, earlier.last)) > wanted;
    if (!isPassedTwice || !(await wasBehind(rows, earlier, stretch))) return lastUpTo(rows, stretch, wanted);
  }
  return 0;
}

/** The latest first. */
async function stretchesOf(rows: RowReader): Promise<Stretch[]> {
  const [head] = await rows.find<HistoryRow>("events", { descending: true, limit: 1 });
  if (!head) return [];
  const query = { words: [{ text: TAG.stepBack }], below: head.key + 1, descending: true };
  const firsts: number[] = [];
  for await (const run of scan<HistoryRow>(rows, "events", query)) firsts.push(...run.map(({ key }) => key));
  return [...firsts, 1].map((first, index) => ({ first, last: (firsts[index - 1] ?? head.key + 1) - 1 }));
}

/**
 * Whether the step back between two stretches came from a clock that fell behind, and not from one that was put right.
 * Either way the log also has a leap forward that is at least as large. It lies before the step if the clock had run
 * ahead, and after the step if the clock had fallen behind.
 */
async function wasBehind(rows: RowReader, earlier: Stretch, later: Stretch): Promise<boolean> {
  const [from, to] = [await timeAt(rows, earlier.last), await timeAt(rows, later.first)];
  const leapsOver = async (stretch: Stretch, time: number): Promise<boolean> => {
    const position = await lastUpTo(rows, stretch, time);
    if (position < stretch.first || position === stretch.last) return false;
    return (await timeAt(rows, position + 1)) - (await timeAt(rows, position)) >= from - to;
  };
  return (await leapsOver(later, from - 1)) && !(await leapsOver(earlier, to));
}

async function lastUpTo(rows: RowReader, { first, last }: Stretch, time: number): Promise<number> {
  let [low, high] = [first - 1, last];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((await timeAt(rows, middle)) <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

async function timeAt(rows: RowReader, position: number): Promise<number> {
  const [row] = await rows.get<HistoryRow>("events", [position]);
  return row ? Date.parse(row.logged.at) : Number.POSITIVE_INFINITY;
}
