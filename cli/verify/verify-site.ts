import { setImmediate } from "node:timers/promises";
import { type Finding, formatAnchor, type Verification } from "../../api/verification.ts";
import type { Rules } from "../../commands/decision.ts";
import { DamagedLog, LosingEvents } from "../../commands/ports/store-faults.ts";
import { Replica } from "../../commands/writer/replica.ts";
import type { Anchor } from "../../domain/change.ts";
import { brokenRules } from "../../domain/tree/invariants.ts";
import type { View } from "../../projections/runner/view.ts";
import type { Stores } from "../../stores/open-stores.ts";
import { positionsErasedAfterCut } from "../backup/cut/cut-records.ts";
import { withRescue } from "../backup/cut/rescue.ts";
import type { ShowProgress } from "../terminal/progress.ts";
import { ContentCheck } from "./check-content.ts";
import { checkViews } from "./check-views.ts";

const MOST_LISTED = 100;

/** Trusts no snapshot and no view: it replays the whole log itself, and writes to none of the stores. */
export async function verifySite(
  stores: Stores,
  site: { readonly rules: Rules; readonly views: readonly View[] },
  anchor: Anchor | undefined,
  show: ShowProgress,
): Promise<Verification> {
  const replica = new Replica(stores, site.rules);
  const findings = await checkChain(stores, replica, show);
  const isWhole = findings.length === 0;
  const { head } = replica;
  if (anchor && isWhole) findings.push(...(await checkAnchor(replica, anchor)));

  const content = new ContentCheck(stores.vault);
  for (let position = 0; position < head.position; ) {
    const { events, end } = await replica.batchAfter(position);
    findings.push(...(await content.check(events)));
    position = end.position;
    show("Checking content", position, head.position);
    await setImmediate();
  }
  if (isWhole) {
    // An erasure may have begun while the content was being read.
    await replica.catchUp();
    const erasedAfterCut = await positionsErasedAfterCut(stores.vault.records);
    findings.push(
      ...content.unexplained(replica.site).filter(({ position = 0 }) => !erasedAfterCut.has(position)),
    );
    findings.push(...brokenRules(replica.site).map((problem) => ({ check: "tree" as const, problem })));
    findings.push(...(await checkViews(stores, replica, site.views, show)));
  }
  findings.sort((a, b) => (a.position ?? Number.MAX_VALUE) - (b.position ?? Number.MAX_VALUE));
  const counts = {
    contents: content.checked,
    findingCount: findings.length,
    findings: findings.slice(0, MOST_LISTED),
  };
  if (findings.length > 0) return { ok: false, position: findings[0]?.position, ...counts };
  return { ok: true, ...head, anchor: formatAnchor(head), ...counts };
}

async function checkChain({ log }: Stores, replica: Replica, show: ShowProgress): Promise<Finding[]> {
  const length = await log.head().catch(() => undefined);
  const progress = replica.position$.subscribe((position) => show("Checking the chain", position, length));
  try {
    await replica.catchUpInFull();
    return [];
  } catch (error) {
    if (error instanceof DamagedLog) {
      const { position, message } = await withRescue(log, error);
      return [{ check: "log", position, problem: message }];
    }
    if (error instanceof LosingEvents) return [{ check: "log", problem: error.message }];
    throw error;
  } finally {
    progress.unsubscribe();
  }
}

async function checkAnchor(replica: Replica, { position, hash }: Anchor): Promise<Finding[]> {
  const found = await replica.hashAt(position);
  if (found === hash) return [];
  if (found !== undefined) {
    const problem = "The log does not match the anchor: it was rewritten at or before this position.";
    return [{ check: "anchor", position, problem }];
  }
  const end = replica.head.position;
  const problem = `The log ends at ${end}, but the anchor is at ${position}: events were removed.`;
  return [{ check: "anchor", position: end + 1, problem }];
}
