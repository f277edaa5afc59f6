import { type StoredAccessSnapshot, toStored } from "../../domain/access-snapshot.ts";
import type { CommandResult, DecidedEvent, Publication } from "../../domain/change.ts";
import { affectsAccess, isEditorEvent, nodeOf, type SiteEvent } from "../../domain/events.ts";
import { pastLimit } from "../../domain/limits.ts";
import { setPersonDetails } from "../../domain/people/person-details.ts";
import { invalid, isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { accessSnapshotOf } from "../../domain/rights/access.ts";
import { hasAdministrator } from "../../domain/rights/granting.ts";
import { draftOf, type Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { checkWriterNotErased } from "../checks/erased-writer.ts";
import { checkLocks } from "../checks/locks.ts";
import { checkEditingRate } from "../checks/posting.ts";
import { asHost, isUnderReview, REVIEW_REQUIRED } from "../checks/review.ts";
import { checkSiteWide } from "../checks/site-wide.ts";
import { checkNotSuspended } from "../checks/suspension.ts";
import type { CompactMap } from "../compact-map/compact-map.ts";
import { newId, refOf, sealContent } from "../content.ts";
import type { Accepted, Context, DeferredCheck, Prepared, Rules, SignedInCaller } from "../decision.ts";
import type { Content } from "../ports/vault.ts";
import { applyEvent } from "./apply.ts";

const NO_HASH = "0".repeat(64);

export interface DraftOptions {
  readonly caller: SignedInCaller;
  readonly now: string;
  /** What earlier parts of the same job made. */
  readonly refs?: Pick<CompactMap, "get">;
  /** Whether `editsPerMinute` holds. A plan goes without it, or it would take the limit for a conflict. */
  readonly isPaced?: boolean;
  /** Only the writer knows them. A rehearsal goes without. */
  readonly eventsAfter?: Context["eventsAfter"];
  readonly isProposed?: boolean;
  /** For a preview, whose content should have the same ids each time that it is made. */
  readonly idOf?: (content: Content) => string;
  /** For a job's rehearsal, which is never written: a text gets an id, but is neither hashed nor kept. */
  readonly skipsTexts?: boolean;
}

/**
 * One change in the making, on a draft of the site: each command sees the ones before it. After a
 * refusal the draft is simply dropped.
 */
export class ChangeDraft {
  readonly context: Context;
  readonly events: DecidedEvent[] = [];
  readonly contents: Content[] = [];
  readonly results: CommandResult[] = [];
  readonly deferred: DeferredCheck[] = [];
  readonly #rules: Rules;
  readonly #isPaced: boolean;
  readonly #refs = new Map<string, string>();

  constructor(
    base: Site,
    rules: Rules,
    {
      caller,
      now,
      refs,
      isPaced = false,
      eventsAfter = () => [],
      isProposed,
      idOf,
      skipsTexts,
    }: DraftOptions,
  ) {
    this.#isPaced = isPaced;
    this.#rules = rules;
    this.context = {
      site: draftOf(base),
      caller,
      kinds: rules.kinds,
      limits: rules.limits,
      now,
      eventsAfter,
      isProposed,
      defer: refs && ((check) => void this.deferred.push(check)),
      made: (ref) => this.#refs.get(ref) ?? refs?.get(ref),
      keep: (content) => {
        if (skipsTexts && content.mediaType.startsWith("text/")) return { id: newId(), hash: NO_HASH };

        const fresh = sealContent(content, caller.account, now);
        const sealed = idOf ? { ...fresh, info: { ...fresh.info, id: idOf(fresh) } } : fresh;
        this.contents.push(sealed);
        return refOf(sealed.info);
      },
      decideAll: (commands, as) => {
        const inner = new ChangeDraft(this.context.site, rules, {
          caller,
          now,
          eventsAfter,
          isProposed,
          idOf,
          ...as,
        });
        for (const command of commands) {
          const refusal = as ? inner.run(command) : inner.#run(command);
          if (refusal) return refusal;
        }
        // Tried under somebody's rights only to see whether they suffice, it leaves nothing behind.
        if (!as?.isTrial) this.contents.push(...inner.contents);
        return {
          events: inner.events.map(({ event }) => event),
          undoes: inner.events.map(({ undoes }) => undoes),
        };
      },
    };
  }

  run(prepared: Prepared): Refusal | undefined {
    const command = this.results.length;
    const refusal = this.#run(prepared);
    return refusal && { ...refusal, command };
  }

  /** What the commands have made, by their refs. */
  get refs(): ReadonlyMap<string, string> {
    return this.#refs;
  }

  /** The rules that hold for a change as a whole, though not after each of its commands. */
  finish(events = this.events.map(({ event }) => event)): Refusal | undefined {
    if (
      events.some((event) => affectsAccess(event, "may-end-administrator")) &&
      !hasAdministrator(this.context.site)
    ) {
      const detail = "This would leave the site without an administrator. Appoint another one first.";
      return { ...refuse("last-administrator", detail), command: this.results.length - 1 };
    }
    for (const extension of this.#rules.extensions) {
      const refusal = extension.checkChange?.(this.context, events);
      if (refusal) return { command: this.results.length - 1, ...refusal };
    }
    return undefined;
  }

  #run(prepared: Prepared): Refusal | undefined {
    const { command, definition, facts, undoes, guard } = prepared;
    const { context } = this;
    if (command.ref !== undefined && this.#refs.has(command.ref)) {
      return invalid("ref", `The ref "${command.ref}" is used twice in this change.`);
    }
    const decision = guard?.(context) ?? definition.decide(context, command, facts);
    if (isRefusal(decision)) return decision;
    if (this.events.length + decision.events.length > context.limits.changeEvents) {
      return pastLimit(context.limits, "changeEvents", "The change has too many events");
    }
    if (this.#needsReview(prepared, decision)) return REVIEW_REQUIRED;
    const { count = 0, ...publication } = decision.published ?? {};
    for (const [index, event] of decision.events.entries()) {
      const refusal = this.#check(event);
      if (refusal) return refusal;
      this.#apply(
        event,
        undoes ?? decision.undoes?.[index],
        index < count ? (publication as Publication) : undefined,
      );
      if (command.ref !== undefined && "copyOf" in event)
        this.#refs.set(`${command.ref}.${event.copyOf}`, event.node);
    }
    const { id, report } = decision;
    if (command.ref !== undefined && id !== undefined) this.#refs.set(command.ref, String(id));
    this.results.push(id === undefined ? { ...report } : { id, ...report });
    return undoes === undefined ? this.#followUp(prepared, decision) : undefined;
  }

  /** The caller did not send these commands, so gets no results for them. */
  #followUp({ command }: Prepared, { events }: Accepted): Refusal | undefined {
    for (const extension of this.#rules.extensions) {
      for (const next of extension.followUp?.(this.context, command, events) ?? []) {
        const refusal = this.#run(next);
        if (refusal) return refusal;
        this.results.pop();
      }
    }
    return undefined;
  }

  #needsReview(prepared: Prepared, { events, published }: Accepted): boolean {
    const { site, caller, now, isProposed, eventsAfter, made } = this.context;
    if (isProposed || published || !events.some((event) => isUnderReview(this.context, event))) return false;
    const terms = { caller: asHost(caller), now, eventsAfter, refs: { get: made }, isProposed: true };
    return new ChangeDraft(site, this.#rules, terms).#run(prepared) !== undefined;
  }

  #check(event: SiteEvent): Refusal | undefined {
    let refusal = checkSiteWide(this.context, event) ?? checkLocks(this.context, event);
    refusal ??= checkWriterNotErased(this.context, event) ?? checkNotSuspended(this.context, event);
    if (this.#isPaced) refusal ??= checkEditingRate(this.context, event);
    for (const extension of this.#rules.extensions) refusal ??= extension.checkEvent?.(this.context, event);
    return refusal;
  }

  #apply(event: SiteEvent, undoes: number | undefined, published: Publication | undefined): void {
    const { site, caller, now } = this.context;
    const before = affectsAccess(event, "changes-guards") ? this.#snapshotAccess(event) : undefined;
    applyEvent(site, this.#rules, event, {
      actor: published?.author ?? caller.account,
      key: caller.key,
      at: now,
    });
    this.events.push({ event, stamp: this.#snapshotAccess(event), before, undoes, published });

    if ("details" in event) {
      const details = this.contents.findLast(({ info }) => info.id === event.details.id);
      setPersonDetails(site, event.account, details && JSON.parse(Buffer.from(details.bytes).toString()));
    }
  }

  #snapshotAccess(event: SiteEvent): StoredAccessSnapshot | undefined {
    // Siblings that are made one after another share one: large changes are mostly that.
    const last = this.events.at(-1);
    const parent = plainlyUnder(event);
    if (parent && last && parent === plainlyUnder(last.event)) return last.stamp;
    const node = this.context.site.nodes.get(nodeOf(event) ?? "");
    return node && toStored(accessSnapshotOf(this.context.site, node));
  }
}

/** If the event makes a node that its parent's guards alone protect: that parent. */
function plainlyUnder(event: SiteEvent): NodeId | null {
  const isPlain = !isEditorEvent(event) && event.type === "NodeCreated" && !event.token && !event.private;
  return isPlain ? event.parent : null;
}
