import type { Refusal } from "../../domain/refusal.ts";
import { notFound } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import { ROOT } from "../../domain/tree/node.ts";
import type { ModerationCounts } from "./resources.ts";

/** For anybody, once an administrator has said so. They name no person and no place. */
export function moderationCounts(asker: AccessContext): ModerationCounts | Refusal {
  const { site } = asker;
  if (site.nodes.get(ROOT)?.properties.publicModeration !== true && !isAdministrator(asker))
    return notFound("page");
  const months = new Map<string, ModerationCounts["items"][number]>();
  const count = (at: string, what: "reports" | "actions" | "appeals" | "reversals"): void => {
    const month = at.slice(0, 7);
    const counts = months.get(month) ?? { month, reports: 0, actions: 0, appeals: 0, reversals: 0 };
    months.set(month, counts);
    counts[what] += 1;
  };
  for (const { reports, rulings, appeal } of site.cases.values()) {
    for (const { at } of reports) count(at, "reports");
    if (appeal) count(appeal.at, "appeals");
    for (const { at, isUndone } of rulings.filter(({ statement }) => statement)) {
      count(at, "actions");
      if (isUndone || appeal?.outcome?.granted) count(at, "reversals");
    }
  }
  return { items: [...months.values()].sort((a, b) => b.month.localeCompare(a.month)) };
}
