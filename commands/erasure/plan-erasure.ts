import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { Contributions } from "../../domain/events/accounts/account-erased.ts";
import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import { isEditorEvent, nodeOf } from "../../domain/events.ts";
import { goesWithErasure } from "../../domain/people/whose-words.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { Rules } from "../decision.ts";
import { belongingsOf, type ContentSources } from "./belongings.ts";
import { type BodyHistory, bodyHistoriesOf } from "./fall-back.ts";

export interface ErasurePlan {
  /** How many things of each kind lose content: `message`, `line`, `page`, `upload` and so on. */
  readonly counts: Readonly<Record<string, number>>;
  /** Of the pages and files that have had a version by the person. */
  readonly bodies: readonly BodyHistory[];
}

/** Looks up what an erasure would take. The eraser looks again afterwards, so nothing written meanwhile escapes. */
export async function planErasure(
  archive: ContentSources & Pick<Rules, "descriptorOf">,
  people: readonly AccountId[],
  contributions: Contributions,
): Promise<ErasurePlan> {
  const things = new Map<string, Set<string | number>>();
  const count = (kind: string, thing: string | number): void => {
    things.set(kind, (things.get(kind) ?? new Set()).add(thing));
  };
  const countUse = ({ event, position }: LoggedEvent): void => {
    const id = nodeOf(event);
    const node = id ? archive.site.nodes.get(id) : undefined;
    if (isEditorEvent(event)) count(archive.descriptorOf(event).noun ?? event.type, position);
    else if (!node && archive.descriptorOf(event).noun)
      count(archive.descriptorOf(event).noun ?? "", proposalOf(event) ?? position);
    else if (node && node.status !== "purged") count(node.kind, node.id);
  };

  const contributedTo = new Set<NodeId>();
  for (const person of people) {
    for await (const run of belongingsOf(archive, person)) {
      for (const { id, uses, isContribution } of run.filter((one) => goesWithErasure(one, contributions))) {
        if (uses.length === 0) count("upload", id);
        for (const logged of uses) {
          const node = nodeOf(logged.event);
          countUse(logged);
          if (isContribution && node) contributedTo.add(node);
        }
      }
    }
  }
  return {
    counts: Object.fromEntries(Array.from(things, ([kind, { size }]) => [kind, size])),
    bodies: await bodyHistoriesOf(archive, [...contributedTo]),
  };
}
