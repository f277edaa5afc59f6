import { COMMAND_LINE } from "../../domain/accounts.ts";
import type { Anchor, CommandResult, LoggedEvent, Receipt } from "../../domain/change.ts";
import { timeAfter } from "../../domain/clock.ts";
import { pastLimit } from "../../domain/limits.ts";
import { isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import type { Gains } from "../../domain/rights/gains.ts";
import { type ShownEvent, showEvent } from "../../domain/rights/reading-events.ts";
import { commitDraft, draftOf, type Site } from "../../domain/site.ts";
import type { CompactMap } from "../compact-map/compact-map.ts";
import type { Prepared, Rules, SignedInCaller } from "../decision.ts";
import type { Trial } from "../gains/touched-nodes.ts";
import { type LogRecord, recordBytes } from "../ports/event-log.ts";
import type { Content } from "../ports/vault.ts";
import { ChangeDraft } from "./change-draft.ts";
import { changeUnder, noteReceipt } from "./receipts.ts";
import { EVENT_FORMAT, sealEvents } from "./records.ts";
import type { Replica } from "./replica.ts";

/** A job's part ends with the command that takes it past this, so it stays under 512 KiB. */
const PART_BYTES = 320 * 1024;
/** About what the log stores of an event beside its own fields and the reason. */
const ENVELOPE_BYTES = 400;

export interface PendingChange {
  readonly caller: SignedInCaller;
  readonly commands: readonly Prepared[];
  readonly reason?: string;
  readonly dryRun?: boolean;
  readonly receipt?: Omit<Receipt, "results">;
  /** Makes it a part of a job, which takes only as many of the commands as fit. */
  readonly job?: { readonly id: string; readonly refs: Pick<CompactMap, "get"> };
}

export interface Written {
  /** `null` if nothing was appended: the request was satisfied already, or was a dry run. */
  readonly change: string | null;
  readonly position: number;
  readonly results: readonly CommandResult[];
  /** Of a dry run: the events, as far as the caller could then read them. */
  readonly preview?: readonly ShownEvent[];
  /** Of a dry run that would let anybody in. */
  readonly gains?: Gains;
}

/** The idempotency key belongs to the change that starts at this position. */
export interface Repeat {
  readonly repeats: number;
}

/** The writer leaves a dry run's `trial` to its caller, so that other changes need not wait while it is studied. */
export type WriteResult = (Written & { readonly trial?: Trial }) | Repeat | Refusal;

/** The changes of one append, decided one after another on one draft of the site. */
export class AppendBatch {
  readonly site: Site;
  readonly records: LogRecord[] = [];
  readonly events: LoggedEvent[] = [];
  readonly contents: Content[] = [];
  readonly #rules: Rules;
  readonly #replica: Replica;
  readonly #now: string;
  readonly #appendLimit: number;
  #head: Anchor;
  #bytes = 0;

  constructor(state: Replica, rules: Rules, appendLimit: number) {
    this.site = draftOf(state.site);
    this.#rules = rules;
    this.#replica = state;
    this.#now = timeAfter(state.at, Date.now());
    this.#appendLimit = Math.min(appendLimit, rules.limits.changeBytes);
    this.#head = state.head;
  }

  /** `full` if the change is sound, but has to wait for the next append. */
  add(change: PendingChange): WriteResult | "full" {
    const earlier = change.receipt && changeUnder(this.site, change.receipt.key, this.#now);
    if (earlier) return { repeats: earlier };
    const draft = this.#decide(change);
    if (isRefusal(draft)) return draft;

    const { results } = draft;
    const events = this.#number(change, draft);
    const records = sealEvents(events, this.#head);
    const bytes = records.reduce((sum, record) => sum + recordBytes(record), 0);
    if (bytes > this.#appendLimit) {
      const limits = { ...this.#rules.limits, changeBytes: this.#appendLimit };
      return pastLimit(limits, "changeBytes", "The change is too large");
    }
    const [first] = events;
    const unwritten = { change: null, position: this.#head.position, results };
    if (change.dryRun) {
      const preview = events.flatMap((logged) => previewOf(draft, logged) ?? []);
      const trial = {
        before: this.site,
        after: draft.context.site,
        events: events.map(({ event }) => event),
      };
      return { ...unwritten, preview, trial };
    }
    if (!first) return unwritten;
    if (this.#bytes + bytes > this.#appendLimit) return "full";

    noteReceipt(draft.context.site, first);
    commitDraft(draft.context.site);
    for (const record of records) this.records.push(record);
    for (const event of events) this.events.push(event);
    for (const content of draft.contents) this.contents.push(content);
    this.#bytes += bytes;
    this.#head = records.at(-1) ?? this.#head;
    return { change: first.change, position: this.#head.position, results };
  }

  #decide({ caller, commands, job, reason }: PendingChange): ChangeDraft | Refusal {
    // A job, or a request that was slow to arrive, can outlast the key that it began with.
    if (caller.key !== undefined && this.site.integrations.get(caller.key)?.ended) {
      return refuse("unauthenticated", "The API key that this was sent with has been revoked.");
    }
    const eventsAfter = (position: number) => this.#replica.recentAfter(position)?.concat(this.events);
    const terms = { eventsAfter, caller, now: this.#now, refs: job?.refs, isPaced: true };
    const draft = new ChangeDraft(this.site, this.#rules, terms);
    const partBytes = Math.min(PART_BYTES, this.#appendLimit / 2);
    const partEvents = this.#rules.limits.changeEvents / 2;
    let bytes = 0;
    for (const command of commands) {
      const earlier = draft.events.length;
      const refusal = draft.run(command);
      if (refusal) return refusal;
      if (!job) continue;
      for (const event of draft.events.slice(earlier)) {
        bytes += Buffer.byteLength(JSON.stringify(event) + (reason ?? "")) + ENVELOPE_BYTES;
      }
      if (bytes > partBytes || draft.events.length > partEvents) break;
    }
    return draft.finish() ?? draft;
  }

  #number({ caller, reason, job, receipt }: PendingChange, { events, results }: ChangeDraft): LoggedEvent[] {
    const first = this.#head.position + 1;
    return events.map(({ event, stamp, before, undoes, published }, index) => ({
      v: EVENT_FORMAT,
      position: first + index,
      change: String(first),
      index,
      count: events.length,
      at: this.#now,
      actor: published?.author ?? caller.account,
      via: (published ? published.author === COMMAND_LINE.account : caller.via) ? "cli" : undefined,
      key: published && published.author !== caller.account ? undefined : caller.key,
      reason,
      job: job?.id,
      receipt: receipt && index === 0 ? { ...receipt, results } : undefined,
      event,
      stamp,
      before,
      undoes,
      published,
    }));
  }
}

function previewOf({ context }: ChangeDraft, logged: LoggedEvent): ShownEvent | undefined {
  return showEvent(context, logged, "observer");
}
