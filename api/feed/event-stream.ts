import { once } from "node:events";
import { setImmediate, setTimeout } from "node:timers/promises";
import { type Batch, follow } from "../../commands/ports/change-stream.ts";
import type { EventResource } from "../../projections/resources.ts";
import type { Call } from "../http/route.ts";
import { tokenOf } from "../sign-in/credentials.ts";
import type { Delivery, Subscription } from "./feed.ts";

const BATCH_SIZE = 200;
const CHECK_EVERY_MS = 500;
const HEARTBEAT_MS = 10_000;
const LONGEST_GATHER_MS = 100;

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

  const write = (text: string): boolean => {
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
    const text = deliveries.map((delivery) => framesOf(delivery, resume)).join("");
    const hasRoom = text === "" || write(text);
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

  /** The more subscribers there are, the longer changes gather, so that each write carries more. */
  const gather = async (at: number): Promise<void> => {
    const isBehind = desk.replica.head.position - at >= BATCH_SIZE;
    const wait = isBehind ? 0 : Math.min(LONGEST_GATHER_MS, Math.floor(feed.subscribers / 10));
    await (wait > 0 ? setTimeout(wait) : setImmediate());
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

  response.writeHead(200, {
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
const frames = new WeakMap<EventResource, string>();

function framesOf({ position, items }: Delivery, resume: Resume): string {
  const hasEvent = resume.isMidway && position === resume.after + 1;
  let text = "";
  for (const item of items) {
    const isNotice = item.id.includes(".");
    if (hasEvent && !isNotice) continue;
    if (!frames.has(item)) frames.set(item, `id: ${item.id}\ndata: ${JSON.stringify(item)}\n\n`);
    const frame = frames.get(item) as string;
    text += items.length > 1 && !isNotice ? frame.replace("\n", ".0\n") : frame;
  }
  return text;
}
