import { Type } from "typebox";
import type { ProposalText } from "../../commands/proposals/proposal-text.ts";
import { findProposal, textOfProposal } from "../../commands/proposals/proposal-text.ts";
import { isProvisional } from "../../commands/proposals/provisional-ids.ts";
import { type ProposalRehearsal, rehearseProposal } from "../../commands/proposals/rehearse.ts";
import { EVENT_FORMAT } from "../../commands/writer/records.ts";
import type { Proposal } from "../../domain/proposals/proposal.ts";
import { orThrow } from "../../domain/refusal.ts";
import { holds, maskOn } from "../../domain/rights/access.ts";
import type { Mask } from "../../domain/rights/levels.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive } from "../../domain/tree/walk.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { rowsOf } from "../../projections/reading/reading.ts";
import { overlayOf } from "../../projections/runner/overlay.ts";
import type { RowReader } from "../../projections/runner/view-store.ts";
import type { Desk } from "../desk.ts";
import type { Route } from "../http/route.ts";

/** These read the past, or words, neither of which a draft has. They answer as they do without it. */
const NOT_PREVIEWED = new Set(["history", "search"]);

/** An editor's window asks many questions of one draft, so the rehearsals are kept until the log moves on. */
const rehearsals = new WeakMap<
  Desk,
  { position: number; byId: Map<string, Promise<Rehearsed | undefined>> }
>();
const MOST_KEPT = 20;

export interface Rehearsed {
  readonly text: ProposalText;
  readonly rehearsal: ProposalRehearsal;
}

/** Nothing, if its words have been erased. */
export function rehearsalOf(desk: Desk, proposal: Proposal): Promise<Rehearsed | undefined> {
  const { position } = desk.replica.head;
  const kept = rehearsals.get(desk);
  const { byId } =
    kept?.position === position && kept.byId.size < MOST_KEPT
      ? kept
      : { byId: new Map<string, Promise<Rehearsed | undefined>>() };
  const rehearsing = byId.get(proposal.id) ?? rehearseAnew(desk, proposal);
  rehearsals.set(desk, { position, byId: byId.set(proposal.id, rehearsing) });
  rehearsing.catch(() => byId.delete(proposal.id));
  return rehearsing;
}

async function rehearseAnew(desk: Desk, proposal: Proposal): Promise<Rehearsed | undefined> {
  const text = await textOfProposal(desk.vault, proposal);
  return (
    text && {
      text,
      rehearsal: await rehearseProposal(
        desk.preparing({ account: proposal.author }),
        desk.vault,
        proposal,
        text,
      ),
    }
  );
}

/** The reader's ordinary reading, with a proposal applied. One that is published is in the present already. */
export async function previewOf(desk: Desk, present: Reading, id: string): Promise<Reading> {
  const proposal = orThrow(findProposal(present, id));
  const rehearsed = proposal.ending?.state === "published" ? undefined : await rehearsalOf(desk, proposal);
  return rehearsed ? readingWith(desk, present, proposal, rehearsed.rehearsal) : present;
}

export function readingWith(
  desk: Desk,
  present: Reading,
  proposal: Proposal,
  { site, vault, events }: ProposalRehearsal,
): Reading {
  const first = desk.replica.head.position + 1;
  const by = {
    v: EVENT_FORMAT,
    change: String(first),
    count: events.length,
    at: proposal.updatedAt,
    actor: proposal.author,
  };
  const logged = events.map((decided, index) => ({ ...by, ...decided, index, position: first + index }));
  const overlays = new Map<string, Promise<RowReader>>();

  /** A move or a copy must not show a reader more of a node than they may see of it where it is now. */
  function asIf(mask: Mask, node: Node): Mask {
    let original: Node | undefined = node;
    while (original && isProvisional(original.id))
      original = original.copyOf ? site.nodes.get(original.copyOf) : undefined;
    const now = original && present.site.nodes.get(original.id);
    if (!now) return mask;
    return isAlive(present.site, now) || holds(present, "sysop", now) ? mask & maskOn(present, now) : 0;
  }

  return {
    ...present,
    site,
    vault,
    caller: { ...present.caller, asIf },
    async view(name, query) {
      const view = desk.projections.find((one) => one.name === name);
      if (!view || NOT_PREVIEWED.has(name)) return present.view(name, query);
      const overlay = overlays.get(name) ?? overlayOf(view, rowsOf(present, name), logged, vault);
      overlays.set(name, overlay);
      return query(await overlay);
    },
  };
}

/** Gives a route that reads the tree the parameter `proposal`. */
export function withPreview(route: Route): Route {
  if (
    route.method !== "get" ||
    !/^\/(nodes|boards|threads|rooms|editors\/\{appId\}\/nodes|go|trash)\b/.test(route.path)
  )
    return route;
  const proposal = Type.Optional(Type.String({ description: "Answer as if this proposal were published." }));
  return {
    ...route,
    query: { ...route.query, proposal },
    handle(call) {
      const { proposal: id } = call.query as { proposal?: string };
      return id === undefined
        ? route.handle(call)
        : previewOf(call.desk, call.reading, id).then((reading) => route.handle({ ...call, reading }));
    },
  };
}
