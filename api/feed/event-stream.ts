import { once } from "node:events";
import { setImmediate, setTimeout } from "node:timers/promises";
import { type Batch, follow } from "../../commands/ports/change-stream.ts";
import type { EventResource } from "../../projections/resources.ts";
import type { Call } from "../http/route.ts";
import { tokenOf } from "../sign-in/credentials.ts";
import type { Delivery } from "./feed.ts";
import type { Subscription } from "./subscription.ts";

const BATCH_SIZE = 200;
const CHECK_EVERY_MS = 500;
const HEARTBEAT_MS = 10_000;
const LONGEST_ROUND_MS = 150;
const ROUND_MS_A_SUBSCRIBER = 0.15;

export interface Resume {
  readonly after: number;
  /** The subscriber has had the next position's event, but maybe not all its notices. */
  readonly isMidway: boolean;
}

/**
 * `12` has had all of position 12. After `12.0` or `12.2`, all its notices are sent again: they depend
 * on today's rights, so their numbers may not be the same the second time.
 */
export function parseEventId(id: string): Resume | undefined {
  const [, position, notice] = /^(\d{1,15})(\.\d{1,9})?$/.exec(id) ?? [];
  const after = Number(position) - (notice ? 1 : 0);
  return after >= 0 ? { after, isMidway: notice !== undefined } : undefined;
}

/** Server-Sent Events. A slow reader holds one batch at most: the rest waits in the log. */
export function streamEvents(call: Call, subscription: Subscription, resume: Resume): void {
  const { desk, feed, signIns, request, response, logger, closing } = call;
  const ended = new AbortController();
  let [position, told, lastWrite] = [resume.after, resume.after, Date.now()];

  const write = (text: string | Buffer): boolean => {
    lastWrite = Date.now();
    return response.write(text);
  };
  const token = tokenOf(request);
  const isSignedIn = async (): Promise<boolean> =>
    token === undefined || (await signIns.callerOf(token)) !== undefined;

  async function send(batch: Batch): Promise<number> {
    const deliveries = await feed.deliveries(subscription, batch);
    if (!(await isSignedIn())) end();
    if (ended.signal.aborted) return position;
    const hasRoom = deliveries.length === 0 || write(framesOf(deliveries, resume));
    position = batch.end.position;
    const last = deliveries.at(-1);
    if (last) told = last.items.at(-1)?.id.includes(".") ? last.position - 1 : last.position;
    if (!hasRoom) await once(response, "drain", { signal: ended.signal });
    return position;
  }

  /** A frame with an id and no data moves an EventSource's position, and dispatches nothing. */
  async function check(): Promise<void> {
    if (!(await isSignedIn().catch(() => false))) return end();
    const isDue = told < position || Date.now() - lastWrite > HEARTBEAT_MS;
    if (!isDue || response.writableNeedDrain || ended.signal.aborted) return;
    const isMidway = resume.isMidway && position === resume.after;
    write(isMidway ? ": heartbeat\n\n" : `: heartbeat ${position}\nid: ${position}\n\n`);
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
  });
  write("retry: 1000\n\n");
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

/** Subscribers with the same rights get the very same event, so its frame is made once for all. */
const frames = new WeakMap<EventResource, Buffer>();

function framesOf(deliveries: readonly Delivery[], resume: Resume): Buffer {
  const all: Buffer[] = [];
  for (const { position, items } of deliveries) {
    for (const item of items) {
      const isNotice = item.id.includes(".");
      if (!isNotice && resume.isMidway && position === resume.after + 1) continue;
      if (!frames.has(item)) frames.set(item, frameOf(item.id, item));
      const awaitsNotices = !isNotice && items.length > 1;
      all.push(awaitsNotices ? frameOf(`${item.id}.0`, item) : (frames.get(item) as Buffer));
    }
  }
  return Buffer.concat(all);
}

function frameOf(id: string, event: EventResource): Buffer {
  return Buffer.from(`id: ${id}\ndata: ${JSON.stringify(event)}\n\n`);
}
