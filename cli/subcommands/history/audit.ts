import { Command, Option } from "commander";
import { Denials } from "../../../api/denials.ts";
import type { Desk } from "../../../api/desk.ts";
import { checkEventType } from "../../../api/feed/subscription.ts";
import { AUDIT_FORMATS } from "../../../api/routes/history/audit-export.ts";
import { keyUseInWords } from "../../../client/key-wording.ts";
import { auditTrail } from "../../../projections/history/audit.ts";
import { type AuditQuestion, auditFilterOf } from "../../../projections/history/audit-filter.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import type { AuditEntry, DifferenceResource } from "../../../projections/resources.ts";
import { print, printFile, printItems, report } from "../../terminal/output.ts";
import { type SiteOptions, wholeNumber } from "../../wiring/options.ts";
import { readingOf, withSite } from "../../wiring/site.ts";

interface AuditOptions extends SiteOptions, AuditQuestion {
  readonly last?: number;
  readonly diff?: boolean;
  readonly format?: keyof typeof AUDIT_FORMATS;
  readonly denials?: boolean;
}

export const audit = new Command("audit")
  .description("print history, newest first")
  .option("--node <node>", "changes to one node, by id or path")
  .option("--under <node>", "changes at or under a node")
  .option("--actor <login>", "changes by one account")
  .option("--type <event>", "events of one type, such as NodeMoved")
  .option("--job <id>", "the changes of one job")
  .option("--key <id>", "changes made with one API key")
  .option("--from <when>", "from a position or an ISO time")
  .option("--to <when>", "up to a position or an ISO time")
  .option("--posts", "include members' posts and chat")
  .option("--last <n>", "stop after this many changes", wholeNumber(1))
  .option("--diff", "show old and new values")
  .addOption(new Option("--format <format>", "export it").choices(Object.keys(AUDIT_FORMATS)))
  .option("--denials", "print refused attempts and failed sign-ins instead")
  .action((_, command: Command) => {
    const options = command.optsWithGlobals<AuditOptions>();
    return withSite(options, async (desk) => {
      if (options.denials) return printDenials(desk, options);
      if (options.type !== undefined) checkEventType(desk, options.type);
      const reading = readingOf(desk);
      const entries = auditTrail(
        reading,
        await auditFilterOf(reading, options),
        desk.editors.descriptorOf,
        options.last,
      );
      if (options.json) return printItems(entries);
      if (options.format) return printFile(AUDIT_FORMATS[options.format].write(entries));
      for await (const entry of entries) await printEntry(entry, options.diff);
    });
  });

async function printEntry(entry: AuditEntry, withDiff = false): Promise<void> {
  const { change, at, actor, key, summary, reason, diff } = entry;
  const who = `${actor.login ?? actor.displayName}${key ? ` (${keyUseInWords(key)})` : ""}`;
  await print(`${change.padStart(7)}  ${at}  ${who}: ${summary}${reason ? ` ("${reason}")` : ""}`);
  if (withDiff) await printDiff(diff);
}

export async function printDiff(diff: readonly DifferenceResource[]): Promise<void> {
  for (const { node, field, from, to } of diff) {
    await print(`           ${node ?? ""} ${field}: ${JSON.stringify(from)} -> ${JSON.stringify(to)}`);
  }
}

async function printDenials(desk: Desk, options: AuditOptions): Promise<void> {
  const items = (await new Denials(desk).all()).slice(0, options.last);
  const lines = items.map(({ at, account, address, code, route, command, node, key }) => {
    const who = account ? personOf(desk.replica.site, account).login : "a guest";
    return `${at}  ${who}${key ? ` with the key ${key}` : ""} from ${address}: ${code} at ${[route, command, node].filter(Boolean).join(" ")}`;
  });
  await report(options, { items }, ...lines);
}
