import { Command, InvalidArgumentError } from "commander";
import type { Anchor } from "../../domain/change.ts";
import { counted, report } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import { verifySite } from "../verify/verify-site.ts";
import { assemble } from "../wiring/open-desk.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { settingsOf, withStores } from "../wiring/site.ts";

const MOST_LISTED = 20;

export const verify = new Command("verify")
  .description("check the hash chain, the content, the tree's rules, and the views against a fresh replay")
  .option("--anchor <position:hash>", "also check against an anchor from an earlier run", parseAnchor)
  .action((_, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { anchor?: Anchor }>();
    return withStores(options, async (stores) => {
      const site = assemble(await settingsOf(options));
      const { head, contents, findings } = await withProgress((show) =>
        verifySite(stores, site, options.anchor, show),
      );
      const ok = findings.length === 0;
      const anchor = `${head.position}:${head.hash}`;
      const lines = findings
        .slice(0, MOST_LISTED)
        .map(({ position, problem }) => (position ? `Position ${position}: ${problem}` : problem));
      if (findings.length > MOST_LISTED) lines.push(`And ${findings.length - MOST_LISTED} more.`);
      if (ok) {
        lines.push(
          `Verified ${counted(head.position, "event")}, ${counted(contents, "piece")} of content, the tree and the views.`,
        );
        lines.push(`Keep this anchor somewhere else: ${anchor}`);
      }
      await report(
        options,
        ok ? { ok, ...head, anchor, findings } : { ok, position: findings[0]?.position, findings },
        ...lines,
      );
      if (!ok) process.exitCode = 1;
    });
  });

function parseAnchor(text: string): Anchor {
  const [, position, hash] = /^(\d{1,15}):([0-9a-f]{64})$/i.exec(text.trim()) ?? [];
  if (!position || !hash)
    throw new InvalidArgumentError("An anchor is a position, a colon and 64 hex digits.");
  return { position: Number(position), hash: hash.toLowerCase() };
}
