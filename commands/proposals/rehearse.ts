import { setImmediate } from "node:timers/promises";
import type { CommandResult, DecidedEvent } from "../../domain/change.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { isEditorEvent, isNodeEvent, isPost } from "../../domain/events.ts";
import type { Json, JsonObject } from "../../domain/json.ts";
import { own, sameJson } from "../../domain/json.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { Proposal } from "../../domain/proposals/proposal.ts";
import { proposerOf } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal, refuse } from "../../domain/refusal.ts";
import { withOwnRights } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import { commitDraft, draftOf } from "../../domain/site.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import { sha256Of } from "../content.ts";
import type { Command, PrepareContext, Prepared, SignedInCaller } from "../decision.ts";
import type { Content, Vault } from "../ports/vault.ts";
import { prepareSteps } from "../prepare.ts";
import { ChangeDraft } from "../writer/change-draft.ts";
import type { NodeField } from "./bases.ts";
import { baseKey, fieldsSetBy, mergeTexts, valueOfField } from "./bases.ts";
import type { ProposalText } from "./proposal-text.ts";
import { entriesBefore, isNodeName, pinned } from "./provisional-ids.ts";
import { vaultWith } from "./vault-with.ts";

const STEPS_BETWEEN_PAUSES = 100;

/** Rights and accounts are never proposed, and neither is what cannot be undone. */
const NOT_PROPOSABLE = refuse(
  "invalid",
  "A proposal can only change nodes. Change rights, accounts and locks, purge and moderate without one.",
  { field: "type" },
);
/** These change nodes, though they have no field that names one. */
const ALSO_ON_NODES = ["Undo", "SetLogo"];

export interface RehearsedCommand {
  /** As it is kept. */
  readonly command: Command;
  /** As it would be published, with its text merged. */
  readonly prepared?: Prepared;
  readonly events: readonly DecidedEvent[];
  readonly result: CommandResult;
  readonly fields: readonly NodeField[];
  /** Why it does not apply. It is then left out of the rehearsal's site. */
  readonly refusal?: Refusal;
}

export interface FieldConflict extends NodeField {
  readonly command: number;
}

/** A proposal's commands, tried one after another on a draft of the present site, as their author's. */
export class ProposalRehearsal {
  readonly site: Site;
  readonly vault: Vault;
  readonly commands: RehearsedCommand[] = [];
  /** What the rehearsal found in each field that it sets. */
  readonly found: Record<string, Json> = {};
  readonly uploads: Map<string, ContentRef>;
  readonly #context: PrepareContext;
  readonly #proposer: SignedInCaller;
  readonly #bases: JsonObject;
  readonly #refs = new Map<string, string>();
  readonly #contents = new Map<string, Content>();
  readonly #merged = new Set<string>();
  readonly #now = new Date().toISOString();
  #events = 0;

  constructor(
    context: PrepareContext,
    vault: Vault,
    proposal: Pick<Proposal, "author" | "isHeld" | "uploads">,
    bases: JsonObject,
  ) {
    this.site = draftOf(context.site);
    this.vault = vaultWith(vault, this.#contents);
    this.uploads = new Map(proposal.uploads.map((ref) => [ref.id, ref]));
    this.#context = context;
    this.#proposer = proposerOf(proposal);
    this.#bases = bases;
  }

  get events(): DecidedEvent[] {
    return this.commands.flatMap(({ events }) => events);
  }

  async run(commands: readonly Command[]): Promise<this> {
    for (const [index, command] of commands.entries()) {
      if (index % STEPS_BETWEEN_PAUSES === STEPS_BETWEEN_PAUSES - 1) await setImmediate();
      const outcome = await this.#try(command);
      this.commands.push(
        isRefusal(outcome)
          ? { command, events: [], result: {}, fields: fieldsSetBy(this.site, command, []), refusal: outcome }
          : outcome,
      );
    }
    const last = this.commands.at(-1);
    const refusal = last && !last.refusal && this.#draft().finish(this.events.map(({ event }) => event));
    if (refusal) this.commands.splice(-1, 1, { ...last, refusal });
    return this;
  }

  /** The fields that somebody else has changed since, to a value other than the proposed one. */
  get conflicts(): FieldConflict[] {
    const conflicts = new Map<string, FieldConflict>();
    for (const [command, { fields, refusal }] of this.commands.entries()) {
      for (const field of refusal ? [] : fields) {
        const key = baseKey(field);
        const isUntouched = !Object.hasOwn(this.#bases, key) || sameJson(this.#bases[key], this.found[key]);
        if (isUntouched || this.#merged.has(key) || sameJson(this.found[key], valueOfField(this.site, field)))
          conflicts.delete(key);
        else conflicts.set(key, { ...field, command });
      }
    }
    return [...conflicts.values()];
  }

  async #try(asked: Command): Promise<RehearsedCommand | Refusal> {
    // No other command is even prepared, since that may check a password or rehearse another proposal.
    const { schema } = this.#context.commands.get(asked.type) ?? {};
    if (schema && !ALSO_ON_NODES.includes(asked.type) && !Object.values(schema.properties).some(isNodeName))
      return NOT_PROPOSABLE;
    // History and the vault are read under the author's own rights.
    const caller = withOwnRights({ site: this.site, caller: this.#proposer }).caller as SignedInCaller;
    const context = {
      ...this.#context,
      site: this.site,
      caller,
      isProposed: true,
      dryRun: false,
      keptUploads: this.uploads,
    };
    const steps = await prepareSteps(context, this.vault, [{ command: await this.#withMergedBody(asked) }]);
    if (isRefusal(steps)) return steps;
    const [prepared] = steps as [Prepared];
    const command = pinned(context, { ...prepared, command: asked }, this.#refs);
    if (isRefusal(command)) return command;
    if (asked.ref !== undefined && this.#refs.has(asked.ref))
      return invalid("ref", `The ref "${asked.ref}" is used twice.`);

    const draft = this.#draft();
    draft.context.site.counters.set("entry", entriesBefore(asked.ref ?? `${this.commands.length}`));
    const refusal = draft.run(prepared);
    if (refusal) return refusal;
    if (!draft.events.every(({ event }) => isProposable(event))) return NOT_PROPOSABLE;
    this.#events += draft.events.length;
    if (this.#events >= context.limits.changeEvents)
      return pastLimit(context.limits, "changeEvents", "The proposal is too large for one change");

    const fields = fieldsSetBy(
      this.site,
      command,
      draft.events.map(({ event }) => event),
    );
    for (const field of fields)
      if (!Object.hasOwn(this.found, baseKey(field)))
        this.found[baseKey(field)] = valueOfField(this.site, field);
    commitDraft(draft.context.site);
    for (const [ref, id] of draft.refs) this.#refs.set(ref, id);
    for (const content of draft.contents) this.#contents.set(content.info.id, content);
    return { command, prepared, events: draft.events, result: draft.results[0] ?? {}, fields };
  }

  #draft(): ChangeDraft {
    const idOf = ({ info }: Content): string =>
      `draft${sha256Of(info.mediaType + info.fileName + info.sha256).slice(0, 20)}`;
    return new ChangeDraft(this.site, this.#context, {
      caller: this.#proposer,
      now: this.#now,
      refs: this.#refs,
      isProposed: true,
      idOf,
    });
  }

  async #withMergedBody(command: Command): Promise<Command> {
    if (command.type !== "SetContent" || typeof command.body !== "string") return command;
    const field = { node: String(command.node), field: "body" };
    const key = baseKey(field);
    const [base, theirs] = [own(this.#bases, key), own(this.found, key) ?? valueOfField(this.site, field)];
    if (base === undefined || base === theirs) return command;
    const texts = await this.vault.texts([base, theirs].filter((id) => typeof id === "string"));
    const [from, present] = [base, theirs].map((id) => (id === null ? "" : texts.get(String(id))));
    const body =
      from === undefined || present === undefined ? undefined : mergeTexts(from, present, command.body);
    if (body === undefined) this.#merged.delete(key);
    else this.#merged.add(key);
    return body === undefined ? command : { ...command, body };
  }
}

function isProposable(event: SiteEvent): boolean {
  if (isEditorEvent(event)) return event.node !== undefined && !isPost(event);
  return isNodeEvent(event) && !["NodePurged", "TokenSet", "NodeLocked", "NodeUnlocked"].includes(event.type);
}

/** A command's refusal, as that of the proposal that holds it. */
export function ofProposedCommand(refusal: Refusal, index: number, { type }: Command): Refusal {
  const name = typeof type === "string" && /^\w{1,64}$/.test(type) ? ` (${type})` : "";
  return refuse(refusal.code, `Command ${index + 1} of the proposal${name}: ${refusal.detail}`, {
    ...refusal.more,
    proposedCommand: index,
  });
}

export function rehearseProposal(
  context: PrepareContext,
  vault: Vault,
  proposal: Proposal,
  text: ProposalText,
): Promise<ProposalRehearsal> {
  const commands = text.commands.map((command) => followingItsThread(context.site, proposal, command));
  return new ProposalRehearsal(context, vault, proposal, text.bases).run(commands);
}

/** A held reply is posted where the message that it answers is now, whose hosts are its reviewers. */
function followingItsThread(site: Site, { isHeld, places }: Proposal, command: Command): Command {
  const answered = isHeld ? places.find((place) => place === command.replyTo) : undefined;
  const board = answered && site.nodes.get(answered)?.parent;
  return board ? { ...command, board } : command;
}
