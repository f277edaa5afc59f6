import type { LoggedEvent } from "../../domain/change.ts";
import { isEditorEvent } from "../../domain/events.ts";
import { GRANT_EVENT_TYPES, withAccessTakenBack } from "../../domain/rights/looking-back.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { type HistoryRow, TAG } from "../../projections/history/history-row.ts";
import { scan } from "../../projections/reading/paging.ts";
import { QUERY_PATIENCE_MS } from "../../projections/runner/views.ts";
import type { Desk } from "../desk.ts";

const ABOUT_ACCESS = [...GRANT_EVENT_TYPES, "AccountCreated", "TokenSet"];

/**
 * Who held which grants at an earlier position. A subscriber is only told that it has lost a node
 * if it really could see that node; anything else would give hidden nodes away.
 */
export class PastAccess {
  readonly #desk: Desk;
  /** Every event about access up to `#known`. A site has few of them. */
  readonly #events: LoggedEvent[] = [];
  #known = 0;
  #loading: Promise<void> | undefined;

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  /** Once this resolves, and until the next await, the other methods are exact. */
  async catchUp(): Promise<void> {
    while (this.#known < this.#desk.replica.head.position) {
      this.#loading ??= this.#load().finally(() => {
        this.#loading = undefined;
      });
      await this.#loading;
    }
  }

  /** Today's tree under the accounts, groups and grants as they were just after a position. */
  siteAt(position: number): Site {
    return withAccessTakenBack(this.#desk.replica.site, this.#after(position).reverse());
  }

  /** The nodes that have given a token up since a position. */
  formerCarriers(token: number, position: number): NodeId[] {
    return this.#after(position).flatMap(({ event }) =>
      !isEditorEvent(event) && event.type === "TokenSet" && event.from.token === token ? event.node : [],
    );
  }

  #after(position: number): LoggedEvent[] {
    return this.#events.slice(this.#events.findLastIndex((logged) => logged.position <= position) + 1);
  }

  /** A short way is read from the log's recent end, and a long one from the history view's index. */
  async #load(): Promise<void> {
    const { replica, views } = this.#desk;
    const position = replica.head.position;
    if (position - this.#known < 2000) {
      const { events, end } = await replica.batchAfter(this.#known);
      this.#events.push(...events.filter(({ event }) => ABOUT_ACCESS.includes(event.type)));
      this.#known = end.position;
      return;
    }
    const query = { anyWord: ABOUT_ACCESS.map(TAG.type), above: this.#known, below: position + 1 };
    const found = await views.read("history", { position, patienceMs: QUERY_PATIENCE_MS }, async (rows) => {
      const events: LoggedEvent[] = [];
      for await (const run of scan<HistoryRow>(rows, "events", query)) {
        events.push(...run.map(({ logged }) => logged));
      }
      return events;
    });
    for (const logged of found) this.#events.push(logged);
    this.#known = position;
  }
}
