import { useEffect, useState } from "react";
import { concatMap, filter, merge, of, Subject } from "rxjs";
import type { LineResource, ViewContext } from "../../../client/index.ts";

const PAGE = 50;
/** A room that is left open for days lets its oldest lines go. Scrolling back fetches them again. */
const MOST_KEPT = 1000;

interface State {
  /** Oldest first. Nothing, until the first have come. */
  readonly lines?: readonly LineResource[];
  readonly hasEarlier: boolean;
  readonly error?: unknown;
}

export interface Transcript extends State {
  earlier(): void;
  refetch(): void;
}

type Need = "new" | "earlier" | "again";

/** A room's latest lines, kept up with the feed. One request runs at a time, so they stay in order. */
export function useTranscript({ client, node, events }: ViewContext): Transcript {
  const [state, setState] = useState<State>({ hasEarlier: false });
  const [needs] = useState(() => new Subject<Need>());
  const room = node.id;

  useEffect(() => {
    let lines: readonly LineResource[] = [];
    let cursor: string | null = null;
    const waiting = new Set<Need>();

    async function fetchLatest(count: number): Promise<void> {
      const page = await client.lines(room, { newest: true }).page({ limit: Math.min(count, MOST_KEPT) });
      [lines, cursor] = [page.items.toReversed(), page.next];
    }

    async function meet(need: Need): Promise<void> {
      waiting.delete(need);
      try {
        if (need === "again" || lines.length === 0) await fetchLatest(Math.max(lines.length, PAGE));
        else if (need === "new" && lines.length > 2 * MOST_KEPT) await fetchLatest(MOST_KEPT);
        else if (need === "new") {
          lines = [...lines, ...(await client.lines(room, { after: lines.at(-1)?.id }).all())];
        } else if (cursor) {
          const page = await client.lines(room, { newest: true }).page({ limit: PAGE, cursor });
          [lines, cursor] = [[...page.items.toReversed(), ...lines], page.next];
        }
        setState({ lines, hasEarlier: cursor !== null });
      } catch (error) {
        setState((old) => ({ ...old, error }));
      }
    }

    const heard = events.pipe(
      concatMap(({ type, subject }): Need[] => {
        if (type === "AccountErased") return ["again"];
        if (subject !== room || !type.startsWith("Line")) return [];
        return [type === "LineSaid" ? "new" : "again"];
      }),
    );
    const following = merge(of<Need>("again"), needs, heard)
      .pipe(
        filter((need) => !waiting.has(need) && Boolean(waiting.add(need))),
        concatMap(meet),
      )
      .subscribe();
    return () => following.unsubscribe();
  }, [client, room, events, needs]);

  return { ...state, earlier: () => needs.next("earlier"), refetch: () => needs.next("again") };
}
