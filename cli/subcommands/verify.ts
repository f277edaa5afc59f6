import { Command, InvalidArgumentError } from "commander";
import { parseAnchor } from "../../api/verification.ts";
import type { Anchor } from "../../domain/change.ts";
import { counted } from "../../domain/wording.ts";
import { report } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import { verifySite } from "../verify/verify-site.ts";
import { assemble } from "../wiring/open-desk.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { settingsOf, withStores } from "../wiring/site.ts";

export const verify = new Command("verify")
  .description("check the hash chain, the content, the tree's rules, and the views against a fresh replay")
  .option("--anchor <position:hash>", "also check against an anchor from an earlier run", anchorOf)
  .action((_, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { anchor?: Anchor }>();
    return withStores(options, async (stores) => {
      const site = assemble(await settingsOf(options));
      const result = await withProgress((show) => verifySite(stores, site, options.anchor, show));
      const { ok, position = 0, anchor, contents, findings, findingCount } = result;
      const lines = findings.map((found) =>
        found.position ? `Position ${found.position}: ${found.problem}` : found.problem,
      );
      if (findingCount > findings.length) lines.push(`And ${findingCount - findings.length} more.`);
      if (ok) {
        lines.push(
          `Verified ${counted(position, "event")}, ${counted(contents, "piece")} of content, the tree and the views.`,
        );
        lines.push(`Keep this anchor somewhere else: ${anchor}`);
      }
      await report(options, result, ...lines);
      if (!ok) process.exitCode = 1;
    });
  });

function anchorOf(text: string): Anchor {
  const anchor = parseAnchor(text.trim());
  if (!anchor) throw new InvalidArgumentError("An anchor is a position, a colon and 64 hex digits.");
  return anchor;
}
