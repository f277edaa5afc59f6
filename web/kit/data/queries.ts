import {
  keepPreviousData,
  type Query,
  QueryClient,
  type QueryKey,
  useInfiniteQuery,
} from "@tanstack/react-query";
import { useMemo } from "react";
import type { Listing } from "../../../client/index.ts";

const BREATH_MS = 100;

/** An answer is good until the feed says otherwise, and the client does its own retrying. */
export function createQueries(): QueryClient {
  const queries = { staleTime: Number.POSITIVE_INFINITY, retry: false, networkMode: "always" } as const;
  return new QueryClient({ defaultOptions: { queries, mutations: { networkMode: "always" } } });
}

type Concerns = (query: Query) => boolean;

/** Asks again for what has gone stale. One round runs at a time, so a flood of events costs little. */
export function refresherOf(queries: QueryClient): (concerns?: Concerns) => void {
  let waiting: Concerns[] = [];
  let isRunning = false;

  async function run(): Promise<void> {
    isRunning = true;
    while (waiting.length > 0) {
      // The events of one change come together.
      await new Promise((resolve) => setTimeout(resolve));
      const round = [...new Set(waiting)];
      waiting = [];
      const filter = { predicate: (query: Query) => round.some((concerns) => concerns(query)) };
      // An answer that is on its way may have been made before the event.
      await queries.cancelQueries(filter);
      await queries.invalidateQueries(filter);
      await new Promise((resolve) => setTimeout(resolve, BREATH_MS));
    }
    isRunning = false;
  }

  return (concerns = everything) => {
    waiting.push(concerns);
    if (!isRunning) void run();
  };
}

function everything(): boolean {
  return true;
}

/** As much of a list as has been asked for so far. */
export interface Pages<T> {
  readonly items: readonly T[];
  /** For what a list says beside its items. */
  readonly firstPage: object | undefined;
  readonly isPending: boolean;
  readonly error: Error | null;
  readonly hasMore: boolean;
  readonly isFetching: boolean;
  more(): void;
  refetch(): void;
}

export interface PagesOptions {
  readonly limit?: number;
  readonly enabled?: boolean;
  /** In milliseconds, for a list that the feed does not tell of. */
  readonly refetchInterval?: number;
  readonly meta?: Record<string, unknown>;
  /** When the key changes, the old items stay until the new ones have come. */
  readonly keepsOld?: boolean;
}

export function usePages<T>(
  queryKey: QueryKey,
  listing: Listing<T>,
  { limit = 100, keepsOld, ...options }: PagesOptions = {},
): Pages<T> {
  const { data, isPending, error, hasNextPage, isFetching, fetchNextPage, refetch } = useInfiniteQuery({
    ...options,
    queryKey,
    placeholderData: keepsOld ? keepPreviousData : undefined,
    queryFn: ({ pageParam }) => listing.page({ limit, cursor: pageParam }),
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.next,
  });
  const items = useMemo(() => data?.pages.flatMap((page) => page.items) ?? [], [data]);
  const more = (): void => {
    if (hasNextPage && !isFetching && !error) void fetchNextPage();
  };
  return {
    items,
    firstPage: data?.pages[0],
    isPending,
    error,
    hasMore: hasNextPage,
    isFetching,
    more,
    refetch,
  };
}
