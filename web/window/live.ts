import type { Query, QueryKey } from "@tanstack/react-query";
import { Subject, type Subscription } from "rxjs";
import type { EventResource, NodeResource } from "../../client/index.ts";
import { createQueries, createStore, isRefusal, refresherOf, toast } from "../kit/index.ts";
import { client, signInEnded } from "./client.ts";
import { openDraft } from "./open-draft.ts";

export const queries = createQueries();
const refresher = refresherOf(queries);

/** The window's one feed. It outlives a change of who is signed in. */
export const events = new Subject<EventResource>();
export const connection = createStore<"connected" | "lost" | "signed-out">("connected");
/** The furthest position that the window has heard of. */
export const head = createStore(0);

/** These can change paths, rights or what is alive, for any number of nodes. Other events touch one. */
const FAR_REACHING =
  /^(Node(Renamed|Moved|Deleted|Unlinked|Restored|Purged|Entered|Left|Locked|Unlocked)|TokenSet|AccountErased)$/;

/** The bookmark of the last event heard. */
let heard: string | undefined;
let following: Subscription | undefined;

/** Asks again for all that is shown, except what is marked `meta: { still: true }`. */
export function refresh(): void {
  refresher(isLive);
}

/** A query's answer, if it is at hand and no event has overtaken it. */
export function known<T>(key: QueryKey): T | undefined {
  const state = queries.getQueryState<T>(key);
  return state?.isInvalidated ? undefined : state?.data;
}

function isLive(query: Query): boolean {
  return !query.meta?.still;
}

/** Follows the site from a position on, as whoever is signed in now. */
export function follow(after: number): void {
  heard = String(after);
  head.set(after);
  connection.set("connected");
  listen();
}

/** A browser keeps only six connections to a host, so a tab out of sight gives its own up, and catches up later. */
function listen(): void {
  following?.unsubscribe();
  if (heard === undefined || document.hidden) return;
  const feed = client.feed({
    after: heard,
    onBookmark(bookmark) {
      heard = bookmark;
      reached(Number.parseInt(bookmark, 10));
    },
    onConnection(isConnected) {
      // The feed makes up for what was missed, but not for questions that failed meanwhile.
      if (isConnected && connection.get() === "lost") refresh();
      connection.set(isConnected ? "connected" : "lost");
    },
  });
  following = feed.subscribe({ next: hear, error: refused });
}

/** After a restore from an older backup, all that the window shows may have been undone. */
function refused(error: unknown): void {
  if (!isRefusal(error, "log-rewound")) return void connection.set("signed-out");
  toast({ text: "The site was restored from a backup. The latest changes may be gone." });
  follow(error.problem.head ?? 0);
  refresh();
}

function reached(position: number): void {
  head.set(Math.max(head.get(), position));
}

document.addEventListener("visibilitychange", listen);
openDraft.subscribe(refresh);
signInEnded.subscribe(() => connection.set("signed-out"));
client.changes.subscribe(({ position }) => {
  reached(position);
  refresh();
});

function hear(event: EventResource): void {
  events.next(event);
  if (!event.subject || FAR_REACHING.test(event.type)) return void refresh();
  const touched: unknown[] = [event.subject, event.data.parent];
  refresher(
    (query) => isLive(query) && (!query.meta?.ofNodes || nodesIn(query).some((id) => touched.includes(id))),
  );
}

/** The nodes that a query marked `ofNodes` asks about, and those in its answer. */
function nodesIn({ queryKey, state }: Query): unknown[] {
  const answer = state.data as { items?: NodeResource[]; pages?: { items: NodeResource[] }[] } | undefined;
  const lists = answer?.pages ?? [answer];
  const nodes = lists.flatMap((list) => list?.items ?? [list as NodeResource | undefined]);
  return [...queryKey, ...nodes.map((node) => node?.id ?? "")];
}
