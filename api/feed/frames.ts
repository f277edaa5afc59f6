import type { EventResource } from "../../projections/resources.ts";
import { bookmarkOf, type Resume } from "./bookmarks.ts";
import type { Delivery } from "./feed.ts";

/** Subscribers with the same rights get the very same event, so its frame is made once for all. */
const plainFrames = new WeakMap<EventResource, Buffer>();
const bookmarkedFrames = new WeakMap<EventResource, Buffer>();

/** Deliveries as Server-Sent Events. */
export function framesOf(deliveries: readonly Delivery[], resume: Resume, withBookmarks = false): Buffer {
  const frames = withBookmarks ? bookmarkedFrames : plainFrames;
  const all: Buffer[] = [];
  for (const { position, hash, items } of deliveries) {
    const frameOf = (id: string, event: EventResource): Buffer =>
      Buffer.from(`id: ${withBookmarks ? bookmarkOf(id, hash) : id}\ndata: ${JSON.stringify(event)}\n\n`);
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

/** A frame with an id and no data moves an EventSource's position, and dispatches nothing. */
export function heartbeatAt(id: string): string {
  return `: heartbeat ${id}\nid: ${id}\n\n`;
}
