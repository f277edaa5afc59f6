import { invalid, Refused } from "../../domain/refusal.ts";
import { holds, isPlaceholder, maySee, readableProperties } from "../../domain/rights/access.ts";
import { maskOf } from "../../domain/rights/levels.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isWithin } from "../../domain/tree/walk.ts";
import { asNodes } from "../catalog.ts";
import { firstPage, keyAt, type Paging, scan } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { List, NodeResource } from "../resources.ts";
import type { SearchRow } from "./search.ts";
import { wordsOf } from "./words.ts";

const MOST_QUERY_WORDS = 16;
const SECOND_PASS = 2 ** 50;

/** Nodes that have every word, whole or as a beginning: first those with them all in the name, oldest first. */
export async function searchNodes(
  reading: Reading,
  text: string,
  paging: Paging,
  under?: Node,
): Promise<List<NodeResource>> {
  const wanted = [...new Set(wordsOf(text))];
  if (wanted.length > MOST_QUERY_WORDS) {
    throw new Refused(invalid("q", `Search for ${MOST_QUERY_WORDS} words at most.`));
  }
  if (wanted.length === 0) return { items: [], next: null };
  const hasAll = (words: string[]): boolean =>
    wanted.every((start) => words.some((word) => word.startsWith(start)));

  const isShown = (row: SearchRow, name: string): boolean => {
    const node = reading.site.nodes.get(row.id);
    if (!node || !maySee(reading, node) || isPlaceholder(reading, node)) return false;
    if (under && !isWithin(reading.site, node, under.id)) return false;
    if (holds(reading, "observer", node)) return true;
    // A mere viewer may not open the node, so what is inside it must not be what matched.
    const general = readableProperties(row.texts, node.levels, maskOf("viewer"));
    return hasAll(wordsOf(`${name} ${Object.values(general).join(" ")}`));
  };

  // A rank is a row's key in the first pass, and that plus SECOND_PASS in the other.
  const from = keyAt(paging.cursor, "number") ?? 0;
  const hits = await reading.view("search", async (rows) => {
    const found: { id: NodeId; rank: number }[] = [];
    for (const base of from < SECOND_PASS ? [0, SECOND_PASS] : [SECOND_PASS]) {
      const words = wanted.map((word) => ({ text: base ? word : `:name:${word}`, prefix: true }));
      for await (const run of scan<SearchRow>(
        rows,
        "nodes",
        { words, above: Math.max(0, from - base) },
        paging.limit + 1,
      )) {
        const subjects = await reading.vault.texts(run.flatMap(({ subject }) => subject ?? []));
        for (const row of run) {
          const name = subjects.get(row.subject ?? "") ?? row.name;
          if (!(base && hasAll(wordsOf(name))) && isShown(row, name)) {
            found.push({ id: row.id, rank: base + row.key });
          }
        }
        if (found.length > paging.limit) return found;
      }
    }
    return found;
  });
  return asNodes(
    reading,
    firstPage(hits, paging.limit, ({ rank }) => rank),
  );
}
