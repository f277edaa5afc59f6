import { Command } from "commander";
import { auditTrail } from "../../projections/history/audit.ts";
import { type AuditQuestion, auditFilterOf } from "../../projections/history/audit-filter.ts";
import type { AuditEntry } from "../../projections/resources.ts";
import { print, printItems } from "../terminal/output.ts";
import { type SiteOptions, wholeNumber } from "../wiring/options.ts";
import { readingOf, withSite } from "../wiring/site.ts";

interface AuditOptions extends SiteOptions, AuditQuestion {
  readonly last?: number;
  readonly diff?: boolean;
}

export const audit = new Command("audit")
  .description("print history, newest first")
  .option("--node <node>", "changes to one node, by id or path")
  .option("--under <node>", "changes at or under a node")
  .option("--actor <login>", "changes by one account")
  .option("--type <event>", "events of one type, such as NodeMoved")
  .option("--job <id>", "the changes of one job")
  .option("--from <when>", "from a position or an ISO time")
  .option("--to <when>", "up to a position or an ISO time")
  .option("--posts", "include members' posts and chat")
  .option("--last <n>", "stop after this many changes", wholeNumber(1))
  .option("--diff", "show old and new values")
  .action((_, command: Command) => {
    const options = command.optsWithGlobals<AuditOptions>();
    return withSite(options, async (desk) => {
      const reading = readingOf(desk);
      const entries = auditTrail(
        reading,
        await auditFilterOf(reading, options),
        desk.editors.sentence,
        options.last,
      );
      if (options.json) return printItems(entries);
      for await (const entry of entries) await printEntry(entry, options.diff);
    });
  });

async function printEntry(
  { change, at, actor, via, summary, reason, diff }: AuditEntry,
  withDiff = false,
): Promise<void> {
  const who = `${actor.login ?? actor.displayName}${via ? " (command line)" : ""}`;
  await print(`${change.padStart(7)}  ${at}  ${who}: ${summary}${reason ? ` ("${reason}")` : ""}`);
  for (const { node, field, from, to } of withDiff ? diff : []) {
    await print(`           ${node ?? ""} ${field}: ${JSON.stringify(from)} -> ${JSON.stringify(to)}`);
  }
}
