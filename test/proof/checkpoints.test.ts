import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { openStores } from "../../stores/open-stores.ts";
import { importFile } from "../formats/transfer.ts";
import { emptyStores } from "../support/backend.ts";
import { board, folder, page, post, purge, remove, set } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";
import { checkpointOf, goVerifier, saved, tlog } from "./signed-log.js";

const verifyInGo = await goVerifier();
let made = 0;
const grow = (site, count) =>
  site.admin.change(...Array.from({ length: count }, () => folder(`/F${++made}`)));
async function startPublicSite() {
  const site = await startSite();
  await site.admin.change(set("/", { publicProof: true }));
  return site;
}
const witnessOf = (site) => {
  const state = join(scratchFolder(), "state.json");
  return Object.assign(() => runSysop({}, ["witness", site.url, "--state", state]), { state });
};

test.runIf(verifyInGo)(
  "Go's packages verify checkpoints, inclusion and consistency, across the edges of tiles",
  async () => {
    const site = await startPublicSite();
    const witness = witnessOf(site);
    const earlier = [];

    for (const size of [255, 256, 257, 512, 700]) {
      const { change } = await grow(site, size - (await site.admin.head()));
      earlier.push(await site.admin.get("/receipts", { change }), await checkpointOf(site));
      expect([await verifyInGo(site, ...earlier), (await witness()).code]).toEqual([size, 0]);
    }
    await importFile(
      site.admin,
      `path\n${Array.from({ length: 65_000 }, (_, at) => `${at % 250}/${at}`).join("\n")}`,
      "/Many",
    );
    await checkpointOf(site);

    expect(await verifyInGo(site, ...earlier)).toBeGreaterThan(65_536);
    expect((await witness()).stdout).toContain("only grown, from 700");
    await expect(verifyInGo(site, earlier[1].replace("\n255\n", "\n254\n"))).rejects.toThrow();
  },
);

test("only tiles of the signed tree are served, each under one name", async () => {
  const site = await startPublicSite();
  const size = Number((await checkpointOf(site)).split("\n")[1]);

  const statuses = [];
  for (const path of [
    `0/000.p/${size}`,
    "entries/000.p/1",
    `0/000.p/${size + 1}`,
    "0/000",
    "1/000.p/1",
    "0/x000/000.p/1",
    "0/000.p/0",
    "0/000.p/01",
    "x",
  ]) {
    statuses.push((await tlog(site, `tile/${path}`)).status);
  }
  expect(statuses).toEqual([200, 200, 404, 404, 404, 404, 404, 404, 404]);
});

test("guests get the signed log only while an administrator publishes it, and any account always does", async () => {
  const site = await startSite();
  const sysop = await site.member("sam", { "/": "sysop" });
  const { key } = await site.admin.ok("POST", "/keys", { json: { account: "sam", name: "Witness" } });
  const paths = ["key", "checkpoint", "tile/0/000.p/1", "tile/entries/000.p/1"];
  const statusesFor = async (who) => [
    ...new Set(await Promise.all(paths.map(async (path) => (await tlog(site, path, who)).status))),
  ];
  const witness = (env) =>
    runSysop({}, ["witness", site.url, "--state", join(scratchFolder(), "state.json")], { env });

  expect([await statusesFor(site.guest), await statusesFor(sysop)]).toEqual([[401], [200]]);
  expect([await witness(), await witness({ SYSOP_TOKEN: "sdk_0" })]).toMatchObject(
    Array(2).fill({
      code: 1,
      stderr: expect.stringMatching(/publicProof.*SYSOP_TOKEN.*Nothing was checked/),
    }),
  );
  expect((await witness({ SYSOP_TOKEN: key })).stdout).toContain("Now following");
  expect(await sysop.outcome(set("/", { publicProof: true }))).toBe("forbidden");

  const { change } = await site.admin.change(set("/", { publicProof: true }));
  expect([await statusesFor(site.guest), (await witness()).code]).toEqual([[200], 0]);
  await site.admin.change({ type: "Undo", change });
  expect(await statusesFor(site.guest)).toEqual([401]);
});

/** As an owner would who has the files, and works out the later hashes again. */
function rewrite(site, edit) {
  const log = new Database(join(site.stores.data, "log.db"));
  log.exec("DROP TRIGGER no_update");
  let hash = "";
  for (const row of log.prepare("SELECT position, body, hash FROM events ORDER BY position").all()) {
    const body = edit(row.body);
    hash = createHash("sha256")
      .update(hash + body)
      .digest("hex");
    log
      .prepare("UPDATE events SET body = ?, hash = ? WHERE position = ?")
      .run(body, typeof row.hash === "string" ? hash : Buffer.from(hash, "hex"), row.position);
  }
  log.close();
}

test("a witness catches an edited log, and keeps both checkpoints", async () => {
  const site = await startPublicSite();
  await site.admin.change(folder("/Truth"));
  await grow(site, 300);
  await checkpointOf(site);
  const witness = witnessOf(site);
  await witness();
  const before = readFileSync(witness.state, "utf8");

  await site.restart({ meanwhile: () => rewrite(site, (body) => body.replace("Truth", "Lies!")) });

  expect(await witness()).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/rewritten.*not the ones.*no longer the log's beginning/s),
  });
  expect([readFileSync(witness.state, "utf8"), existsSync(`${witness.state}.conflict`)]).toEqual([
    before,
    true,
  ]);
});

test("a witness catches a shortened log and a forked one, though the site itself cannot know", async () => {
  const site = await startPublicSite();
  const copy = join(scratchFolder(), "copy");
  await checkpointOf(site);
  await site.restart({ meanwhile: () => cpSync(site.stores.data, copy, { recursive: true }) });
  await grow(site, 5);
  await checkpointOf(site);
  const witness = witnessOf(site);
  await witness();

  await site.restart({
    meanwhile() {
      rmSync(site.stores.data, { recursive: true });
      cpSync(copy, site.stores.data, { recursive: true });
    },
  });

  expect(await witness()).toMatchObject({ code: 1, stdout: expect.stringContaining("now has only") });
  for (const more of [5, 300]) {
    await grow(site, more);
    await checkpointOf(site);
    expect(await witness()).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("not the ones that it signed"),
    });
  }
});

test("an erasure, a purge and a crash are not taken for a rewrite, and another site is not taken for this one", async () => {
  const site = await startPublicSite();
  await site.admin.change(board("/Talk"), page("/Old", { body: "Text" }));
  await (await site.member("ann", { "/Talk": "user" })).change(post("/Talk", "Mine", "Words"));
  await checkpointOf(site);
  const witness = witnessOf(site);
  await witness();
  const old = await site.admin.node("/Old");

  await site.admin.change({ type: "EraseAccount", account: "ann" }, remove(old.id), purge(old.id));
  await site.restart({ signal: "SIGKILL" });
  await checkpointOf(site);

  expect(await witness()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^The history has only grown/),
  });
  const other = await runSysop({}, ["witness", (await startPublicSite()).url, "--state", witness.state]);
  expect(other).toMatchObject({ code: 1, stderr: expect.stringContaining("not signed with the key") });
  expect((await runSysop({}, ["witness", site.url, "--state", saved("{}")])).stderr).toContain(
    "not a witness's state",
  );
});

test("a restored site goes on under a new origin, and a witness tells whether anything was lost", async () => {
  const site = await startPublicSite();
  const [origin] = (await checkpointOf(site)).split("\n");
  const [early, late] = [witnessOf(site), witnessOf(site)];
  await early();
  const file = join(scratchFolder(), "backup");
  await site.sysop("backup", file);
  await grow(site, 3);
  await checkpointOf(site);
  await late();

  await site.stop();
  site.stores = await emptyStores();
  await site.sysop("restore", file);
  await site.start();

  const lines = (await checkpointOf(site)).split("\n");
  expect([lines[0] === origin, lines[3]]).toEqual([
    false,
    expect.stringContaining(`Follows ${origin}, restored from a backup`),
  ]);
  expect([await early(), await late()]).toMatchObject([
    { code: 0, stdout: expect.stringContaining("now signs as") },
    { code: 1 },
  ]);
});

test("a backup from before the first checkpoint also ends the origin, since it holds the key", async () => {
  const site = await startSite();
  const [origin] = (await checkpointOf(site)).split("\n");
  await site.stop();
  // So the vault stands while a large log is hashed for the first time.
  const stores = await openStores(site.stores);
  await stores.vault.records.remove("tlog", ["head"]);
  await stores.close();
  const file = join(scratchFolder(), "backup");
  await site.sysop("backup", file);

  site.stores = await emptyStores();
  await site.sysop("restore", file);
  await site.start();

  const lines = (await checkpointOf(site)).split("\n");
  expect(lines[0]).not.toBe(origin);
  expect(lines[3]).toContain(`Follows ${origin}, restored from a backup`);
});

test("an event that is altered under a running site is not signed under the same origin", async () => {
  const site = await startSite();
  await site.admin.change(folder("/Truth"));
  const [origin] = (await checkpointOf(site)).split("\n");

  const log = new Database(join(site.stores.data, "log.db"));
  log.exec("DROP TRIGGER no_update; UPDATE events SET body = replace(body, 'Truth', 'Lies!')");
  log.close();
  await grow(site, 1);

  const lines = (await checkpointOf(site)).split("\n");
  expect(lines[0]).not.toBe(origin);
  expect(lines[3]).toContain("no longer the log's beginning");
});
