import { setImmediate } from "node:timers/promises";
import { type Caller, EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import { isEditorEvent } from "../../domain/events.ts";
import { holds, maskUnder, principalsOf } from "../../domain/rights/access.ts";
import { type Gain, type Gains, gainsOn } from "../../domain/rights/gains.ts";
import { reaches } from "../../domain/rights/levels.ts";
import type { History } from "../ports/history.ts";
import { EarlierGuards } from "./earlier-guards.ts";
import { type Trial, touchedBy } from "./touched-nodes.ts";

const MOST_LISTED = 200;
const NODES_BETWEEN_PAUSES = 500;

/** Who gains access to what by a change, as far as the caller may know it. Nothing if nobody does. */
export async function findGains(trial: Trial, caller: Caller, history: History): Promise<Gains | undefined> {
  const { before, after, events } = trial;
  const joiners = events.flatMap((event) =>
    !isEditorEvent(event) && event.type === "MemberAdded" ? event.account : [],
  );
  const guards = new EarlierGuards(before, history);
  const own = principalsOf({ site: before, caller });
  const gains: Gain[] = [];

  for (const [index, { node, origin }] of touchedBy(trial).entries()) {
    if ((index + 1) % NODES_BETWEEN_PAUSES === 0) await setImmediate();
    if (!holds({ site: before, caller }, "viewer", origin)) continue;
    const earlier = await guards.of(origin);
    // A gain tells who has access afterwards and who had none before. Of others, only a manager may know that.
    const mayKnowAll =
      holds({ site: after, caller }, "manager", node) &&
      reaches(maskUnder({ site: before, caller }, earlier.access), "manager");
    const all = gainsOn(after, node, earlier, joiners);
    const named = all.filter(({ principal }) => mayKnowAll || own.some((one) => one === principal));
    const unnamed = all.filter((gain) => !named.includes(gain));
    gains.push(...named.map((gain) => ({ ...gain, node: origin.id })));
    if (unnamed.length === 0) continue;
    const level = unnamed.every((gain) => gain.level === "viewer") ? "viewer" : "observer";
    gains.push({ node: origin.id, principal: null, level });
  }

  const breadthOf = ({ principal }: Gain): number => [MEMBERS, EVERYONE].indexOf(principal ?? "");
  gains.sort((a, b) => breadthOf(b) - breadthOf(a));
  return gains.length > 0 ? { listed: gains.slice(0, MOST_LISTED), count: gains.length } : undefined;
}
