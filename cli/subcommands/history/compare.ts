import { Command } from "commander";
import { momentOf } from "../../../api/http/moments.ts";
import { nodeWithHistory } from "../../../projections/history/audit-filter.ts";
import { compareSubtree } from "../../../projections/history/compare.ts";
import { everyItem } from "../../../projections/reading/paging.ts";
import { print, printItems } from "../../terminal/output.ts";
import type { SiteOptions } from "../../wiring/options.ts";
import { readingOf, withSite } from "../../wiring/site.ts";
import { printDiff } from "./audit.ts";

const SIGNS = { added: "+", removed: "-", changed: "~" };

export const compare = new Command("compare")
  .description("show how a subtree differs between two points in history")
  .argument("[path]", "the top of the subtree", "/")
  .requiredOption("--from <when>", "a position or an ISO time")
  .option("--to <when>", "now by default")
  .action((path: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { from: string; to?: string }>();
    return withSite(options, async (desk) => {
      const from = await momentOf(desk, "from", options.from);
      const to = await momentOf(desk, "to", options.to ?? String(desk.replica.head.position));
      const reading = readingOf(desk);
      const top = nodeWithHistory(reading, path);
      const items = everyItem(5000, (paging) => compareSubtree(reading, top, { from, to }, paging));
      if (options.json) return printItems(items);
      for await (const { change, node, diff } of items) {
        await print(`${SIGNS[change]} ${node.path ?? node.id}`);
        await printDiff(diff);
      }
    });
  });
