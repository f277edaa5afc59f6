import type { Static, TObject } from "typebox";
import type { AccountId, Caller } from "../domain/accounts.ts";
import type { Authorship, LoggedEvent, Publication } from "../domain/change.ts";
import type { DescriptorOf, SiteEvent } from "../domain/events.ts";
import type { Json, JsonObject } from "../domain/json.ts";
import type { Kinds } from "../domain/kind.ts";
import type { Limits } from "../domain/limits.ts";
import type { Refusal } from "../domain/refusal.ts";
import type { Site } from "../domain/site.ts";
import type { ContentRef } from "../domain/tree/node.ts";
import type { ChangeStream } from "./ports/change-stream.ts";
import type { History } from "./ports/history.ts";
import type { Vault } from "./ports/vault.ts";

export type Command = {
  readonly type: string;
  readonly ref?: string;
  readonly [field: string]: unknown;
};

export interface SignedInCaller extends Caller {
  readonly account: AccountId;
}

export interface NewContent {
  readonly data: string | Uint8Array;
  readonly mediaType: string;
  readonly fileName?: string;
  /** It stands for one of the caller's uploads, and counts towards their storage as that does. */
  readonly upload?: true;
  /** The caller, unless the content is somebody else's own, as a new account's details are. */
  readonly author?: AccountId;
}

/** The site and its settings, as one caller meets them. */
export interface CallerContext {
  readonly site: Site;
  readonly caller: SignedInCaller;
  readonly kinds: Kinds;
  readonly limits: Limits;
  /** The commands come from a proposal, so no review area and no hold stops them. */
  readonly isProposed?: boolean;
  /** A proposal's uploads, which last however old they are. Each other upload that is found is added. */
  readonly keptUploads?: Map<string, ContentRef>;
}

/** All that a decision may depend on. Time and randomness come in through here, or not at all. */
export interface Context extends CallerContext {
  readonly now: string;
  /** If more changes of the same work may follow this one: puts a check off until the last of them. */
  readonly defer?: (deferred: DeferredCheck) => void;
  /** The id of what an earlier command made under this ref. */
  made(ref: string): string | undefined;
  /** Gives the reference that an event holds for some content. That reaches the vault only if the change is accepted. */
  keep(content: NewContent): ContentRef;
  /** For a command that is made of others: their events, each decided as if the ones before had happened. */
  decideAll(
    commands: readonly Prepared[],
    as?: Pick<CallerContext, "caller" | "isProposed"> & { readonly isTrial?: true },
  ): Decision;
  /** The events of the changes before this one, after a position. Nothing, if that lies too far back. */
  eventsAfter(position: number): readonly LoggedEvent[] | undefined;
}

export interface DeferredCheck {
  /** The node that it is about. */
  readonly node: string;
  check(context: Context): Refusal | undefined;
}

/** What a command may draw on before it queues. */
export interface PrepareContext extends CallerContext, Rules {
  readonly history: History;
  readonly log: ChangeStream;
  readonly dryRun: boolean;
  /** Brings `site` up to what other processes have appended. */
  refresh(): Promise<void>;
  /** Runs a check of a password under the limits on wrong ones, if the request came from an address. */
  throttle?(login: string, isRight: () => Promise<boolean>): Promise<boolean | Refusal>;
}

/** What an undo adds to each of the commands that it is made of. */
export interface UndoMarks {
  /** The position of the event that the command takes back. The log keeps it with the command's events. */
  readonly undoes?: number;
  /** Refuses the command if what it was planned on no longer holds. */
  guard?(context: Context): Refusal | undefined;
}

/** A command that fits its schema, with its preparation done: ready for a pure decision. */
export interface Prepared extends UndoMarks {
  readonly command: Command;
  readonly definition: CommandDefinition;
  readonly facts?: unknown;
}

export interface Accepted {
  readonly events: readonly SiteEvent[];
  /** For each event in turn, the position of the one that it takes back. */
  readonly undoes?: readonly (number | undefined)[];
  /** The first `count` events are what a proposal asked for, and bear its author's name. */
  readonly published?: Publication & { readonly count: number };
  readonly id?: string | number;
  /** More members of the command's result. The log may keep them, so they hold nothing of the vault's. */
  readonly report?: JsonObject;
}

export type Decision = Accepted | Refusal;

/** With no events: the request is satisfied already. */
export function accept(...events: SiteEvent[]): Accepted {
  return { events };
}

export function made(id: string | number, events: readonly SiteEvent[]): Accepted {
  return { events, id };
}

/** One command of a job. `where` places it for an error message: "line 12". */
export interface JobStep extends UndoMarks {
  readonly command: Command;
  readonly where?: string;
  /** Stands in for the command's own preparation. */
  readonly facts?: unknown;
}

export interface CommandDefinition<Schema extends TObject = TObject, Facts = unknown> {
  readonly schema: Schema;
  /** The slow or impure preparation, done before the command queues: a hash, a look at the vault. */
  prepare?(
    context: PrepareContext,
    command: Static<Schema>,
    vault: Vault,
  ): Promise<Facts | Refusal> | undefined;
  decide(context: Context, command: Static<Schema>, facts: Facts): Decision;
  /** The same work as small commands, for when it is too large for one change. */
  split?(
    context: CallerContext,
    command: Static<Schema>,
    facts: Facts,
  ): Iterable<JobStep> | AsyncIterable<JobStep>;
  /** What such a job reports once it is done. */
  splitReport?(facts: Facts): JsonObject;
}

export function defineCommand<Schema extends TObject, Facts = undefined>(
  definition: CommandDefinition<Schema, Facts>,
): CommandDefinition<Schema, Facts> {
  return definition;
}

export function typeOf({ schema }: CommandDefinition): string {
  return (schema.properties.type as { const: string }).const;
}

/** What an editor adds to the core's own deciding and folding. */
export interface Extension {
  /** Sees every event just after the core has applied it, and keeps its findings in `site.facts`. */
  fold?(site: Site, event: SiteEvent, by: Authorship): void;
  /** May refuse any event, just before it takes effect. */
  checkEvent?(context: Context, event: SiteEvent): Refusal | undefined;
  /** For built-in editors: the commands that go with one that has just taken effect. An undo gets none. */
  followUp?(context: Context, command: Command, events: readonly SiteEvent[]): readonly Prepared[];
  /** May refuse a change, once all its events have taken effect. */
  checkChange?(context: Context, events: readonly SiteEvent[]): Refusal | undefined;
}

/** All that the editors and the operator's settings contribute to deciding. */
export interface Rules {
  readonly kinds: Kinds;
  readonly limits: Limits;
  readonly commands: ReadonlyMap<string, CommandDefinition>;
  readonly extensions: readonly Extension[];
  readonly descriptorOf: DescriptorOf;
  readonly eventTypesOf: (appId: number) => readonly string[];
}

export type Properties = Readonly<Record<string, Json>>;
