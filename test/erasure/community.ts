import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SiteCopy } from "../../cli/backup/site-copy.ts";
import { createAccount } from "../../commands/accounts/create-account.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import { planImport } from "../../formats/import-plan.ts";
import { spoolSource } from "../../formats/source.ts";
import { isEmbedded } from "../support/backend.ts";
import { board, folder, room } from "../support/commands.js";
import { serveDesk } from "../support/served-desk.ts";

export const erase = (account, fields) => ({ type: "EraseAccount", account, ...fields });
export const edit = (node, body) => ({ type: "SetContent", node, body });

/** A served site with the members ann and bob, the sysops mod and ed, and a second administrator, boss. */
export async function startCommunity(settings) {
  const site = await serveDesk(settings);
  const { desk, stores } = site;
  const levels = { ann: "user", bob: "user", mod: "sysop", ed: "sysop", boss: "super" };
  const accounts = Object.keys(levels).map((login) => ({
    command: { login },
    definition: createAccount,
    facts: "no password",
  }));
  await desk.writer.enqueue({ caller: COMMAND_LINE, commands: accounts });
  await site.admin.change(
    ...Object.entries(levels).map(([account, level]) => ({ type: "Grant", node: "/", account, level })),
    board("/Board"),
    board("/Other"),
    room("/Room"),
    folder("/Pages"),
  );
  const sessions = { admin: site.admin };
  for (const login of Object.keys(levels)) sessions[login] = await site.as(login);
  const { boss } = sessions;

  /** All that a backup would hold, with its content decoded. */
  async function backup() {
    const lines = [];
    for await (const { bytes = "", ...entry } of new SiteCopy(desk, () => undefined).entries()) {
      lines.push(JSON.stringify(entry), Buffer.from(bytes, "base64").toString());
    }
    return lines.join("\n");
  }

  return {
    ...sessions,
    backup,
    text: (node) => boss.get(`/nodes/${encodeURIComponent(node)}/content`),
    found: async (q) => (await boss.all("/search", { q })).map(({ id }) => id),
    formerMember: async (q) => (await boss.all("/accounts", { q, former: true }))[0],
    findings: async () => (await desk.verify()).findings,

    async importAtCommandLine(text, into) {
      const source = await spoolSource([Buffer.from(text)], "file");
      const reading = desk.reading(COMMAND_LINE);
      const plan = await planImport({ reading, limits: desk.rules.limits, source, into, given: {} });
      const job = await (await desk.jobs.start({ caller: COMMAND_LINE, plan })).finished;
      return orThrow(job.refusal ?? job.report);
    },

    /** All that the stores hold once the eraser has done its work. A server's own files are out of reach. */
    async files() {
      await desk.eraser.reach(desk.replica.head.position, 60_000);
      if (!isEmbedded) return backup();
      return readdirSync(stores.data)
        .map((file) => readFileSync(join(stores.data, file), "latin1"))
        .join("\n");
    },
  };
}
