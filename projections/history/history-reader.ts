import type { History, Later, Selection } from "../../commands/ports/history.ts";
import { type Caller, COMMAND_LINE } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { DescriptorOf } from "../../domain/events.ts";
import { contentOf, isNodeEvent } from "../../domain/events.ts";
import { orThrow, type Refusal, Refused } from "../../domain/refusal.ts";
import { showEvent } from "../../domain/rights/reading-events.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { type Scan, scan } from "../reading/paging.ts";
import { type Reading, rowsOf } from "../reading/reading.ts";
import { yieldIfBusy } from "../reading/yield-if-busy.ts";
import type { LineRow } from "../rooms.ts";
import type { RowReader } from "../runner/view-store.ts";
import { boundsOf } from "./find-events.ts";
import { type HistoryRow, TAG } from "./history-row.ts";
import { parseMoment } from "./moment.ts";
import { inThePast } from "./past-nodes.ts";
import { PastTree } from "./past-tree.ts";
import { sentenceOf } from "./sentences.ts";

const WORDS_AT_ONCE = 200;

/** The `History` port. It reads the history view, and for chat lines the rooms view. */
export class HistoryReader implements History {
  readonly #readingOf: (caller: Caller) => Reading;
  readonly #descriptorOf: DescriptorOf;

  constructor(readingOf: (caller: Caller) => Reading, descriptorOf: DescriptorOf) {
    this.#readingOf = readingOf;
    this.#descriptorOf = descriptorOf;
  }

  async *select(selection: Selection): AsyncGenerator<LoggedEvent> {
    const query = await this.#queryFor(selection);
    if (query) yield* this.#events({ ...query, descending: true });
  }

  later(after: number, { node, under, types, until }: Later): AsyncIterable<LoggedEvent> {
    const words = [node && TAG.node(node), under && TAG.under(under)].flatMap((text) =>
      text ? { text } : [],
    );
    const below = until === undefined ? undefined : until + 1;
    return this.#events({ words, anyWord: types?.map(TAG.type), above: after, below, descending: true }, 10);
  }

  async nodeAt(caller: Caller, node: NodeId, moment: string): Promise<Node | Refusal> {
    try {
      const at = orThrow(parseMoment("at", moment));
      return await inThePast(this.#readingOf(caller), at, (past) => past.need(node));
    } catch (error) {
      if (error instanceof Refused) return error.refusal;
      throw error;
    }
  }

  async sentence(caller: Caller, logged: LoggedEvent): Promise<string> {
    const reading = this.#readingOf(caller);
    const shown = showEvent(reading, logged, logged.actor === caller.account ? "observer" : "sysop");
    if (!shown) return "Something that you cannot see";
    return sentenceOf(shown, new PastTree(reading, this.#rows(), logged.position), this.#descriptorOf);
  }

  async messagesBy(writer: string): Promise<NodeId[]> {
    const messages: NodeId[] = [];
    for await (const { event } of this.#events({ words: [{ text: TAG.writer(writer) }] })) {
      if ("messages" in event) messages.push(...event.messages.map(({ node }) => node));
      else if (isNodeEvent(event)) messages.push(event.node);
    }
    return messages;
  }

  async lineIn(room: NodeId, line: number): Promise<LineRow | undefined> {
    return (
      await rowsOf(this.#readingOf(COMMAND_LINE), "rooms").get<LineRow>("lines", [`${room}/${line}`])
    )[0];
  }

  async contentOf(nodes: readonly NodeId[]): Promise<Set<string>> {
    const ids = new Set<string>();
    for await (const { event } of this.#withAny(nodes.map(TAG.node), TAG.anyContent)) {
      for (const { id } of contentOf(event)) ids.add(id);
    }
    return ids;
  }

  usesOf(contents: readonly string[]): AsyncIterable<LoggedEvent> {
    return this.#withAny(contents.map(TAG.content), TAG.anyContent);
  }

  async #queryFor(selection: Selection): Promise<Scan | undefined> {
    if ("job" in selection) return { words: [{ text: TAG.job(selection.job) }] };
    if ("change" in selection) {
      const start = Number(selection.change);
      const [first] = await this.#rows().get<HistoryRow>("events", [start]);
      return first?.logged.index === 0 ? { above: start - 1, below: start + first.logged.count } : undefined;
    }
    const { from = 1, to } = await boundsOf(this.#readingOf(COMMAND_LINE), selection);
    const words = [{ text: TAG.actor(selection.actor) }];
    return { words, above: from - 1, below: to === undefined ? undefined : to + 1 };
  }

  async *#withAny(words: readonly string[], text: string): AsyncGenerator<LoggedEvent> {
    for (let start = 0; start < words.length; start += WORDS_AT_ONCE) {
      await yieldIfBusy();
      yield* this.#events({ words: [{ text }], anyWord: words.slice(start, start + WORDS_AT_ONCE) });
    }
  }

  async *#events(query: Scan, first?: number): AsyncGenerator<LoggedEvent> {
    for await (const run of scan<HistoryRow>(this.#rows(), "events", query, first)) {
      for (const { logged } of run) yield logged;
    }
  }

  #rows(): RowReader {
    return rowsOf(this.#readingOf(COMMAND_LINE), "history");
  }
}
