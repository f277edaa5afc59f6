import { accessAfter } from "../../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../../domain/change.ts";
import { nodeOf } from "../../../domain/events.ts";
import { type Refusal, refuse } from "../../../domain/refusal.ts";
import type { Site } from "../../../domain/site.ts";
import type { NodeId } from "../../../domain/tree/node.ts";
import { lineage, nodesOf } from "../../../domain/tree/walk.ts";
import type { LaterWork } from "../../../domain/undo/reversal.ts";
import type { Context, PrepareContext } from "../../decision.ts";
import { decidedFieldsOf } from "../decided-fields.ts";
import { answeredBy } from "./answers.ts";

const OVERTAKEN = refuse(
  "conflict",
  "Somebody has worked on this while the undo was under way. Undo it again, and you will see what is in the way.",
);
const TOO_BUSY = refuse("conflict", "Too much has changed while the undo was under way. Undo it again.");

/**
 * A plan is made from history, which takes time, and a large one is written in parts. This watches
 * what is appended from the moment that planning began, and stops any step that it bears on.
 */
export class Meanwhile {
  readonly #context: PrepareContext;
  readonly #touched = new Set<string>();
  readonly #planned = new Set<number | undefined>();
  readonly #latest = new WeakMap<Context, Set<string> | undefined>();
  #position: number;

  constructor(context: PrepareContext) {
    this.#context = context;
    this.#position = context.log.head.position;
  }

  /** A decider can see only the latest events, through `eventsAfter`. This reads the ones before those. */
  async catchUp(): Promise<void> {
    const { log, site } = this.#context;
    for (const end = log.head.position; this.#position < end; ) {
      const batch = await log.batchAfter(this.#position);
      for (const key of this.#touchedBy(site, batch.events)) this.#touched.add(key);
      this.#position = batch.end.position;
    }
  }

  /** The check for the step that reverses an event, to be made as the step is decided. */
  guard(logged: LoggedEvent): (context: Context) => Refusal | undefined {
    this.#planned.add(logged.position);
    return (context) => {
      if (!this.#latest.has(context)) {
        const events = context.eventsAfter(this.#position);
        this.#latest.set(context, events && this.#touchedBy(context.site, events));
      }
      const latest = this.#latest.get(context);
      if (!latest) return TOO_BUSY;
      const isTouched = (key: string): boolean => this.#touched.has(key) || latest.has(key);
      return this.#reliedOnBy(logged).some(isTouched) ? OVERTAKEN : undefined;
    };
  }

  #reliedOnBy({ event }: LoggedEvent): string[] {
    const keys = decidedFieldsOf(this.#context, event).flatMap(({ key, field }) => (field ? key : []));
    const endangered = this.#context.descriptorOf(event).endangers?.(event) ?? [];
    return [...keys, ...endangered.flatMap((work) => keyOf(work, nodeOf(event)) ?? [])];
  }

  #touchedBy(site: Site, events: readonly LoggedEvent[]): Set<string> {
    const { caller, kinds } = this.#context;
    const keys = new Set<string>();
    for (const logged of events) {
      const { event, actor, undoes } = logged;
      if (actor === caller.account && this.#planned.has(undoes)) continue;
      for (const { key } of decidedFieldsOf(this.#context, event)) keys.add(key);
      if ("principal" in event) keys.add(`granted ${event.token}`);
      const node = site.nodes.get(nodeOf(event) ?? "");
      if (!node) continue;
      const arrives = event.type === "NodeCreated" || event.type === "NodeRestored";
      const answered = arrives ? answeredBy(kinds, node) : [];
      const targets = nodesOf(site, arrives && node.target ? [node.target] : []);
      const linked = targets.flatMap((target) => lineage(site, target)).map(({ id }) => id);
      for (const id of answered) keys.add(`answered ${id}`);
      for (const id of [node.id, ...(accessAfter(logged)?.ancestors ?? []), ...answered, ...linked])
        keys.add(`within ${id}`);
    }
    return keys;
  }
}

/** The key under which such work is noted as it is appended. */
function keyOf(work: LaterWork, node: NodeId | undefined): string | undefined {
  switch (work.type) {
    case "use":
    case "work-within":
    case "links":
      return `within ${node}`;
    case "answers":
      return `answered ${node}`;
    case "replies":
      return `answered ${work.thread}`;
    case "grants":
      return `granted ${work.token}`;
    // The step itself is refused if its content has been erased.
    case "erasure":
      return undefined;
  }
}
