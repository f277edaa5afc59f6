import { hash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { folder, page } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

// Positions 1 to 5 are the founding. Then come 6 Alpha, 7 Bravo and 8 Charlie in one change, and 9 Delta.
let original;
let anchor;

beforeAll(async () => {
  const site = await startSite();
  await site.admin.change(
    folder("/Alpha"),
    folder("/Bravo"),
    page("/Charlie", { body: "The quick brown fox" }),
  );
  await site.admin.change(folder("/Delta"));
  await site.admin.walk();
  await site.stop();
  original = site.stores.data;
  anchor = (await site.sysop("verify", "--json")).json.anchor;
});

function tampered(file, tamper) {
  const data = scratchFolder();
  cpSync(original, data, { recursive: true });
  tamper(join(data, file));
  return { data };
}

const bytes = (from, to) => (path) => {
  const content = readFileSync(path);
  content.write(to, content.indexOf(from));
  writeFileSync(path, content);
};

const sql = (script) => (path) => {
  const db = new Database(path);
  db.function("sha256", (text) => hash("sha256", text));
  db.exec(`DROP TRIGGER IF EXISTS no_update; DROP TRIGGER IF EXISTS no_delete; ${script}`).close();
};

async function firstFinding(stores, ...args) {
  const { code, json } = await runSysop(stores, ["verify", "--json", ...args]);
  return [code, json.findings[0]?.check, json.findings[0]?.position];
}

test("an untouched site verifies, and prints its head as an anchor", async () => {
  const { code, stdout } = await runSysop({ data: original }, ["verify", "--anchor", anchor]);
  expect([code, stdout]).toEqual([
    0,
    `Verified 9 events, 3 pieces of content, the tree and the views.\nKeep this anchor somewhere else: ${anchor}\n`,
  ]);
});

test.each([
  ["one byte of one event is changed", "log.db", bytes("Bravo", "Brave"), "log", 7],
  ["an event is removed", "log.db", sql("DELETE FROM events WHERE position = 7"), "log", 7],
  [
    "two events change places",
    "log.db",
    sql(
      "UPDATE events SET position = -position WHERE position IN (7, 8); UPDATE events SET position = 15 + position WHERE position < 0",
    ),
    "log",
    7,
  ],
  ["the log is cut off inside a change", "log.db", sql("DELETE FROM events WHERE position > 7"), "log", 8],
  ["one byte of content is changed", "vault.db", bytes("quick", "quack"), "content", 8],
  [
    "content is removed",
    "vault.db",
    sql("DELETE FROM content WHERE piece IN (SELECT number FROM pieces WHERE mediaType LIKE '%markdown%')"),
    "content",
    8,
  ],
  [
    "content is passed off as erased",
    "vault.db",
    sql(
      "UPDATE content SET author = NULL, piece = NULL WHERE piece IN (SELECT number FROM pieces WHERE mediaType LIKE '%markdown%')",
    ),
    "content",
    8,
  ],
  ["a view is edited", "views.db", bytes('"name":"Delta"', '"name":"Delto"'), "views", undefined],
])("when %s, verify exits 1 and says where", async (_, file, tamper, check, position) => {
  expect(await firstFinding(tampered(file, tamper))).toEqual([1, check, position]);
});

test.each([
  ["the last change is removed", "DELETE FROM events WHERE position = 9"],
  [
    "an event is rewritten together with its hash",
    `UPDATE events SET body = replace(body, 'Delta', 'Omega') WHERE position = 9;
     UPDATE events SET hash = sha256((SELECT hash FROM events WHERE position = 8) || body) WHERE position = 9`,
  ],
])("when %s, only an anchor tells", async (_, script) => {
  const stores = tampered("log.db", sql(script));
  await runSysop(stores, ["rebuild"]);

  expect(await firstFinding(stores)).toEqual([0, undefined, undefined]);
  expect(await firstFinding(stores, "--anchor", anchor)).toEqual([1, "anchor", 9]);
});

test("a damaged log stops the start, naming the position", async () => {
  const { code, stderr } = await runSysop(tampered("log.db", bytes("Bravo", "Brave")), [
    "serve",
    "--port",
    "0",
  ]);
  expect([code, stderr]).toEqual([
    1,
    "sysop: The log is damaged at position 7: the event does not match its hash. Restore it from a backup.\n",
  ]);
});
