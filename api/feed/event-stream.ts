import { once } from "node:events";
import { setImmediate, setTimeout } from "node:timers/promises";
import { follow, type HashedBatch } from "../../commands/ports/change-stream.ts";
import { ROOT } from "../../domain/tree/node.ts";
import type { Call } from "../http/route.ts";
import { tokenOf } from "../sign-in/credentials.ts";
import { bookmarkOf, type Resume } from "./bookmarks.ts";
import { framesOf, heartbeatAt } from "./frames.ts";
import type { Subscription } from "./subscription.ts";

const BATCH_SIZE = 200;
const CHECK_EVERY_MS = 500;
const HEARTBEAT_MS = 10_000;
const LONGEST_ROUND_MS = 150;
const ROUND_MS_A_SUBSCRIBER = 0.15;

/**
 * Server-Sent Events. A slow reader holds one batch at most: the rest waits in the log. With `startHash`,
 * which is the hash at `resume.after`, the frames' ids are bookmarks.
 */
export function streamEvents(
  call: Call,
  subscription: Subscription,
  resume: Resume,
  startHash?: string,
): void {
  const { desk, feed, signIns, request, response, logger, closing } = call;
  const ended = new AbortController();
  let [position, told, lastWrite] = [resume.after, resume.after, Date.now()];
  const withBookmarks = startHash !== undefined;
  let hash = startHash ?? "";

  const write = (text: string | Buffer): boolean => {
    lastWrite = Date.now();
    return response.write(text);
  };
  const token = tokenOf(request);
  const isSignedIn = async (): Promise<boolean> =>
    token === undefined || (await signIns.callerOf(token)) !== undefined;

  async function send(batch: HashedBatch): Promise<number> {
    const deliveries = await feed.deliveries(subscription, batch);
    if (!(await isSignedIn())) end();
    if (ended.signal.aborted) return position;
    const hasRoom = deliveries.length === 0 || write(framesOf(deliveries, resume, withBookmarks));
    position = batch.end.position;
    if (withBookmarks) hash = batch.end.hash;
    const last = deliveries.at(-1);
    if (last) told = last.items.at(-1)?.id.includes(".") ? last.position - 1 : last.position;
    if (!hasRoom) await once(response, "drain", { signal: ended.signal });
    return position;
  }

  async function check(): Promise<void> {
    if (!(await isSignedIn().catch(() => false))) return end();
    const isDue = told < position || Date.now() - lastWrite > HEARTBEAT_MS;
    if (!isDue || response.writableNeedDrain || ended.signal.aborted) return;
    const isMidway = resume.isMidway && position === resume.after;
    write(isMidway ? ": heartbeat\n\n" : heartbeatAt(bookmarkOf(position, hash)));
    told = position;
  }

  /**
   * Subscribers are served in rounds, which grow with their number so that each write carries more.
   * Each has its own moment in the round: served all at once, they would hold up every request.
   */
  const moment = Math.random();
  const gather = (at: number): Promise<void> => {
    const round = Math.min(LONGEST_ROUND_MS, feed.subscribers * ROUND_MS_A_SUBSCRIBER);
    const isBehind = desk.replica.head.position - at >= BATCH_SIZE;
    const wait = isBehind ? 0 : round - ((performance.now() + moment * round) % round);
    return wait >= 1 ? setTimeout(Math.ceil(wait)) : setImmediate();
  };

  function end(): void {
    if (ended.signal.aborted) return;
    ended.abort();
    following.unsubscribe();
    clearInterval(timer);
    closing.removeEventListener("abort", end);
    feed.subscribers -= 1;
    if (response.writableNeedDrain) response.destroy();
    else response.end();
  }

  // Frames mark their own ends. Without HTTP's chunks around them, a write is one piece instead of four.
  response.removeHeader("Transfer-Encoding");
  response.writeHead(200, {
    Connection: "close",
    "Content-Type": "text/event-stream",
    "Cache-Control": "no-store",
    "X-Accel-Buffering": "no",
    "Sysop-Under": subscription.under ?? ROOT,
  });
  write("retry: 1000\n\n");
  // A subscriber that came with a bare position has a bookmark even if the line drops before any event.
  if (hash && !resume.seen && !resume.isMidway) write(heartbeatAt(bookmarkOf(position, hash)));
  feed.subscribers += 1;
  const timer = setInterval(check, CHECK_EVERY_MS);
  const following = follow(desk.replica, resume.after, send, { size: BATCH_SIZE, before: gather }).subscribe({
    error(error) {
      logger.warn({ err: error }, "an event stream failed");
      end();
    },
  });
  response.on("close", end);
  closing.addEventListener("abort", end);
  if (response.destroyed || closing.aborted) end();
}
