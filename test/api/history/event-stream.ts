import { EventEmitter, once } from "node:events";
import { atEnd } from "../../support/scratch.ts";
import { withQuery } from "../../support/session.js";

/** Server-Sent Events as they are on the wire: each frame's id, with its event unless it is a heartbeat. */
export async function openStream(session, query, lastEventId) {
  const line = new AbortController();
  const headers = { Accept: "text/event-stream", ...(lastEventId && { "Last-Event-ID": lastEventId }) };
  const response = await session.fetch("GET", withQuery("/events", query), { headers, signal: line.signal });
  if (!response.ok) throw new Error(await response.text());
  const frames = [];
  const arrivals = new EventEmitter();

  async function read() {
    let rest = "";
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      const whole = (rest + chunk).split("\n\n");
      rest = whole.pop();
      for (const frame of whole) {
        const [id, data] = [/^id: (.*)$/m.exec(frame)?.[1], /^data: (.*)$/m.exec(frame)?.[1]];
        if (id) frames.push(data ? { id, event: JSON.parse(data) } : { id });
      }
      arrivals.emit("frames");
    }
  }

  const close = () => line.abort();
  atEnd(close);
  return {
    frames,
    close,
    ended: read().catch(() => undefined),
    events: () => frames.flatMap(({ event }) => event ?? []),
    async reaches(count) {
      while (frames.length < count) await once(arrivals, "frames");
    },
  };
}
