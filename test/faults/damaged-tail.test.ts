import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { CutCopy } from "../../cli/backup/cut/cut-copy.ts";
import { describeLeftOut } from "../../cli/backup/cut/describe-left-out.ts";
import { BackupFile } from "../../cli/backup/read-file.ts";
import { checkBackup, restoreSite } from "../../cli/backup/restore-site.ts";
import { writeBackup } from "../../cli/backup/write-file.ts";
import { verifySite } from "../../cli/verify/verify-site.ts";
import { assemble } from "../../cli/wiring/open-desk.ts";
import { withStores } from "../../cli/wiring/site.ts";
import { embeddedStores } from "../support/backend.ts";
import { opened } from "../support/backends/opened.ts";
import { folder } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

const PAGE_BYTES = 8192;
const quietly = () => undefined;
let site;
let head;

beforeAll(async () => {
  site = await startSite();
  for (let n = 0; n < 60; n += 1)
    await site.admin.change(folder(`/A${n}`), folder(`/B${n}`), folder(`/C${n}`));
  head = await site.admin.head();
  await site.stop();
});

const sql = (script) => (path) => {
  const db = new Database(path);
  db.exec(`DROP TRIGGER no_update; DROP TRIGGER no_delete; ${script.replaceAll("HEAD", head)}`).close();
};
const bytes = (edit) => (path) => writeFileSync(path, edit(readFileSync(path)));

test.each([
  ["an altered event", sql("UPDATE events SET body = replace(body, 'B58', 'X58')"), "6 events of this site"],
  [
    "a garbled event",
    sql("UPDATE events SET body = '#' WHERE position = HEAD - 1"),
    "1 event that cannot be read",
  ],
  ["a missing event", sql("DELETE FROM events WHERE position = HEAD - 4"), "1 event that cannot be read"],
  ["half a change", sql("DELETE FROM events WHERE position = HEAD"), "2 events of this site"],
  [
    "a ruined last page",
    bytes((file) => file.fill(0x55, file.length - PAGE_BYTES)),
    "the store cannot be read",
  ],
  [
    "the end of its file cut off",
    bytes((file) => file.subarray(0, -2.5 * PAGE_BYTES)),
    "the store cannot be read",
  ],
])("of a log with %s, backup names the sound beginning, and saves it", async (_, damage, leftOut) => {
  const [stores, target, file] = [embeddedStores(), embeddedStores(), join(scratchFolder(), "site.backup")];
  cpSync(site.stores.data, stores.data, { recursive: true });
  damage(join(stores.data, "log.db"));

  const { code, stderr } = await runSysop(stores, ["backup", file]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/--until \d+/)]);
  const until = Number(/--until (\d+)/.exec(stderr)[1]);
  const copy = await withStores(stores, async (source) => {
    const copy = new CutCopy(source, until, quietly);
    await writeBackup(file, copy.entries());
    return copy;
  });

  expect(describeLeftOut(copy.leftOut)[0]).toContain(leftOut);
  const restored = await opened(target);
  await restoreSite(await checkBackup(new BackupFile(file), quietly), restored, quietly);
  const { ok, position } = await verifySite(restored, assemble({}), undefined, quietly);
  expect([ok, position]).toEqual([true, until - ((until - head + 180) % 3)]);
  expect(position).toBeGreaterThan(head - 70);
});
