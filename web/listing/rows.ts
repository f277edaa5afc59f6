import { useQueries } from "@tanstack/react-query";
import { useEffect, useMemo, useRef, useState } from "react";
import type { List, Listing, NodeResource } from "../../client/index.ts";
import { type PagesOptions, usePages } from "../kit/index.ts";
import { metaAt } from "../nodes/queries.ts";
import { client } from "../window/client.ts";

const PAGE = 100;
const LARGEST_PAGE = 1000;
/** A page that the scroll bar only flies past is not fetched. */
const SETTLE_MS = 40;

/** A list of nodes, of which only a part may be at hand. */
export interface Rows {
  readonly count: number;
  /** Whether there are more than `count`. */
  readonly isOpenEnded: boolean;
  readonly isPending: boolean;
  readonly error: Error | null;
  at(index: number): NodeResource | undefined;
  /** Among the rows at hand; -1 if it is not one of them. */
  indexOf(id: string): number;
  /** Says which rows are in view. */
  want(first: number, last: number): void;
  /** The rows from `first` to `last`, fetched if need be. */
  between(first: number, last: number): Promise<NodeResource[]>;
  refetch(): void;
}

type Page = List<NodeResource> & { readonly total: number };

function childrenAt(parent: string, offset: number, limit: number): Promise<Page> {
  return client.get(`/nodes/${parent}/children`, { offset, limit });
}

/** A node's children. Any part can be reached without fetching what comes before it. */
export function useChildRows(parent: string): Rows {
  const [inView, setInView] = useState({ first: 0, last: 0 });
  const settling = useRef<number>(undefined);
  const counted = useRef<{ total?: number; at: number }>({ at: 0 });
  useEffect(() => () => clearTimeout(settling.current), []);

  const numbers = Array.from({ length: inView.last - inView.first + 1 }, (_, index) => inView.first + index);
  const asked = useQueries({
    queries: numbers.map((page) => ({
      queryKey: ["children", parent, page],
      queryFn: () => childrenAt(parent, page * PAGE, PAGE),
      meta: metaAt(undefined),
      // Whether a page out of view has shifted cannot be told from an event, so none is kept.
      gcTime: page === 0 ? undefined : 0,
    })),
  });
  // Pages can disagree on the total, which in turn decides the pages in view. So only a newer one counts,
  // even when the page that gave the last has left the view.
  for (const { data, dataUpdatedAt } of asked) {
    if (data && dataUpdatedAt > counted.current.at) {
      counted.current = { total: data.total, at: dataUpdatedAt };
    }
  }
  const { total } = counted.current;

  const indexes = new Map(
    asked.flatMap(({ data }, page) => indexed(data?.items ?? [], (inView.first + page) * PAGE)),
  );
  const at: Rows["at"] = (index) => asked[Math.floor(index / PAGE) - inView.first]?.data?.items[index % PAGE];
  return {
    count: total ?? 0,
    isOpenEnded: false,
    isPending: total === undefined,
    error: asked.find(({ error }) => error)?.error ?? null,
    at,
    indexOf: (id) => indexes.get(id) ?? -1,
    want(firstRow, lastRow) {
      const [first, last] = [Math.floor(firstRow / PAGE), Math.floor(lastRow / PAGE)];
      clearTimeout(settling.current);
      if (first === inView.first && last === inView.last) return;
      if (first <= inView.last && last >= inView.first) setInView({ first, last });
      else settling.current = window.setTimeout(() => setInView({ first, last }), SETTLE_MS);
    },
    async between(first, last) {
      const known = Array.from({ length: last - first + 1 }, (_, index) => at(first + index));
      if (known.every((node) => node !== undefined)) return known;
      const nodes: NodeResource[] = [];
      for (let offset = first; offset <= last; offset += LARGEST_PAGE) {
        nodes.push(...(await childrenAt(parent, offset, Math.min(LARGEST_PAGE, last - offset + 1))).items);
      }
      return nodes;
    },
    refetch: () => Promise.all(asked.map((page) => page.refetch())),
  };
}

/** A list that can only be read from its start. It grows as its end comes into view. */
export function useListedRows(
  key: readonly unknown[],
  listing: Listing<NodeResource>,
  options?: PagesOptions,
): Rows {
  const { items, hasMore, more, isPending, error, refetch } = usePages(key, listing, options);
  const indexes = useMemo(() => new Map(indexed(items, 0)), [items]);
  return {
    count: items.length,
    isOpenEnded: hasMore,
    isPending,
    error,
    at: (index) => items[index],
    indexOf: (id) => indexes.get(id) ?? -1,
    want: (_, last) => last >= items.length - 1 && more(),
    between: async (first, last) => items.slice(first, last + 1),
    refetch,
  };
}

function indexed(nodes: readonly NodeResource[], offset: number): [string, number][] {
  return nodes.map(({ id }, index) => [id, offset + index]);
}
