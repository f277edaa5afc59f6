import type { EventPage } from "../api/resources.ts";
import { type FeedOptions, resumeHeaders } from "./feed.ts";
import { isRewound, type Transport } from "./transport.ts";

/**
 * Pages of the feed. A call that goes on from the last page with the same filters is sent with that
 * page's bookmark and node, so that it notices a restore, and stays on a node that was renamed.
 */
export class EventPages {
  readonly #transport: Transport;
  readonly #last = new Map<string, Omit<EventPage, "items">>();

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  async next({ after, under, types }: FeedOptions): Promise<EventPage> {
    const filters = JSON.stringify([under, types]);
    const last = this.#last.get(filters);
    const goesOn = last && [String(last.position), last.bookmark].includes(String(after));
    const from = goesOn ? { after: last.bookmark, under: under && last.under } : { after, under };
    const query = { ...from, type: types?.join(","), bookmarks: true };
    try {
      const headers = resumeHeaders(from.after);
      const { items, ...end } = await this.#transport.json<EventPage>("GET", "/events", { query, headers });
      this.#last.set(filters, end);
      this.#transport.sawPosition(end.position);
      return { items, ...end };
    } catch (error) {
      if (isRewound(error)) this.#last.delete(filters);
      throw error;
    }
  }
}
