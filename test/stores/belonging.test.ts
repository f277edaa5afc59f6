import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { BackupFile } from "../../cli/backup/read-file.ts";
import { checkBackup, restoreSite } from "../../cli/backup/restore-site.ts";
import { openDesk } from "../../cli/wiring/open-desk.ts";
import { foundIfEmpty, withAnySite, withSite } from "../../cli/wiring/site.ts";
import { everyRecord } from "../../commands/ports/vault.ts";
import { openStores } from "../../stores/open-stores.ts";
import { emptyStores, isEmbedded, isOnServer } from "../support/backend.ts";
import { changeAs, paired, withOpenStores } from "../support/backends/pairs.ts";
import { board, post } from "../support/commands.js";
import { ADMIN_PASSWORD, runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";

vi.stubEnv("SYSOP_ADMIN_PASSWORD", ADMIN_PASSWORD);
const quietly = () => undefined;
const start = (settings) => withAnySite(settings, foundIfEmpty);
const inScratch = (name) => join(scratchFolder(), name);
let site;
let other;
let backup;

async function usedSite() {
  const settings = await emptyStores();
  await start(settings);
  await withSite(settings, (desk) => changeAs(desk, "admin", board("/Talk"), post("/Talk", "Hi", "Words")));
  return settings;
}

/** All that the stores hold, and on SQLite the very files. */
async function stateOf(settings) {
  const held = await withOpenStores(settings, async ({ log, vault, views }) => ({
    head: await log.head(),
    content: await vault.list({ limit: 1000 }),
    records: await Promise.all((await vault.records.shelves()).map((one) => everyRecord(vault.records, one))),
    views: await views.generations(),
  }));
  const files = isEmbedded ? ["log.db", "vault.db", "views.db"].map((name) => join(settings.data, name)) : [];
  return {
    ...held,
    files: files.map((file) => createHash("sha256").update(readFileSync(file)).digest("hex")),
  };
}

/** Leaves what a founding leaves when its append fails. */
async function cutOffFounding(settings) {
  const stores = await openStores(settings);
  stores.log.append = () => Promise.reject(new Error("The power went."));
  const desk = await openDesk(stores);
  await expect(foundIfEmpty(desk).finally(() => desk.close())).rejects.toThrow("The power went.");
}

beforeAll(async () => {
  [site, other] = [await usedSite(), await usedSite()];
  backup = inScratch("site.backup");
  await runSysop(site, ["backup", backup]);
});

test("every subcommand that opens a site refuses another site's vault, and leaves all stores as they were", async () => {
  const areas = inScratch("areas.txt");
  writeFileSync(areas, "rec.pets\tPets.\n");
  const usage = {
    serve: ["--port", "0"],
    import: [areas, "--into", "/Usenet"],
    export: ["/", "--format", "json"],
    query: ["SELECT * FROM [nt:base]"],
    compare: ["/", "--from", "1"],
    undo: ["6"],
    revert: ["/Talk", "--at", "6"],
    erase: ["admin", "--yes"],
    purge: ["/Talk", "--yes"],
    backup: [inScratch("wrong.backup")],
    restore: [backup],
    passwd: ["admin"],
  };
  const help = (await runSysop({}, ["--help"])).stdout.split("Commands:")[1];
  const names = Array.from(help.matchAll(/^ {2}(?!help|witness|receipt)([a-z]+)/gm), ([, name]) => name);
  const before = [await stateOf(site), await stateOf(other)];

  const answers = {};
  for (const name of names) {
    const { code, stderr } = await runSysop(paired(site, other), [name, ...(usage[name] ?? [])]);
    answers[name] = `${code} ${stderr.split(". Given were the log in ")[0]}`;
  }

  expect(names.length).toBeGreaterThan(15);
  expect(answers).toEqual({
    ...Object.fromEntries(
      names.map((name) => [name, "1 sysop: The log and the vault belong to different sites"]),
    ),
    restore: "1 sysop: The log already holds a site",
  });
  expect([await stateOf(site), await stateOf(other)]).toEqual(before);
});

describe("an empty log", () => {
  test("is not founded on a site's vault, and is not even made", async () => {
    const settings = paired(await emptyStores(), site);
    const before = await stateOf(site);
    const cause = !isOnServer.log
      ? "--eventstore was left out, or log.db is missing"
      : '"stream=" or the server';

    await expect(start(settings)).rejects.toThrow(
      new RegExp(`The vault holds a site, but the log is empty.*${cause}`),
    );

    expect(await stateOf(site)).toEqual(before);
    expect(readdirSync(settings.data).filter((name) => existsSync(join(settings.data, name)))).toEqual(
      isOnServer.vault ? [] : ["vault.db"],
    );
  });

  test("is not founded on the vault of a site in which nothing has happened yet", async () => {
    const unused = await emptyStores();
    await start(unused);

    await expect(start(paired(await emptyStores(), unused))).rejects.toThrow("The vault holds a site");
  });

  test.each([
    ["a text", (vault) => vault.put([{ info: { id: "a", author: "1", size: 2 }, bytes: Buffer.from("Hi") }])],
    ["a tombstone", (vault) => vault.erase(["a"])],
    ["a sign-in", (vault) => vault.records.put({ shelf: "sign-ins", key: "a", value: { account: "1" } })],
  ])("is not founded on a released vault that holds %s beside a founding", async (_, add) => {
    const settings = await emptyStores();
    await cutOffFounding(settings);
    await withOpenStores(settings, ({ vault }) => add(vault));

    await expect(start(settings)).rejects.toThrow("The vault holds a site");
  });

  test("is founded after foundings that were cut off", async () => {
    const settings = await emptyStores();
    await cutOffFounding(settings);
    await cutOffFounding(settings);

    expect(await start(settings)).toBe(true);

    expect(await runSysop(settings, ["verify"])).toMatchObject({ code: 0, stderr: "" });
  });

  test("is founded once by processes that start together", async () => {
    const settings = await emptyStores();

    const founded = await Promise.all([1, 2, 3].map(() => start(settings)));

    expect(founded.toSorted()).toEqual([false, false, true]);
  });

  // Two embedded logs cannot be given one embedded vault, but for the links that these tests make.
  test.skipIf(isEmbedded)(
    "is refused if another empty log is founded on its vault at that moment",
    async () => {
      const first = await emptyStores();

      const outcomes = await Promise.allSettled([start(first), start(paired(await emptyStores(), first))]);

      expect(outcomes.map(({ value, reason }) => value ?? reason.message.split(".")[0]).sort()).toEqual([
        "The vault holds a site, but the log is empty",
        true,
      ]);
    },
  );
});

test("a site's log is refused with an empty vault", async () => {
  await expect(start(paired(site, await emptyStores()))).rejects.toThrow(
    "The log holds a site, but the vault is empty",
  );
});

test("tombstones of all of a founding's content prove its vault, and a stray one does not", async () => {
  const [erased, foreign] = [await emptyStores(), await usedSite()];
  await start(erased);
  const ids = await withOpenStores(erased, async ({ vault }) =>
    (await vault.list({ limit: 9 })).map(({ id }) => id),
  );
  await withOpenStores(erased, ({ vault }) => vault.erase(ids));
  await withOpenStores(foreign, ({ vault }) => vault.erase(ids.slice(1)));

  expect(await start(erased)).toBe(false);
  await expect(start(paired(erased, foreign))).rejects.toThrow("belong to different sites");
});

// An embedded vault knows an embedded log only as the file beside it.
test.skipIf(isEmbedded)(
  "the log and the vault that a move left behind are refused once the site has gone on",
  async () => {
    const moved = await emptyStores();
    await runSysop(moved, ["restore", backup]);
    await withSite(moved, (desk) => changeAs(desk, "admin", post("/Talk", "Later", "Words")));

    await expect(start(paired(site, moved))).rejects.toThrow("The log is an old copy");
    await expect(start(paired(moved, site))).rejects.toThrow("The vault is an old copy");
  },
);

test("a restore that was cut off does not go on into another site's log", async () => {
  const target = await emptyStores();
  const unused = await emptyStores();
  await start(unused);
  const checked = await checkBackup(new BackupFile(backup), quietly);
  await withOpenStores(target, (stores) => {
    stores.log.append = async ([first]) =>
      first.position === 1 ? Promise.reject(new Error("Cut")) : "conflict";
    return expect(restoreSite(checked, stores, quietly)).rejects.toThrow("Cut");
  });
  const before = await stateOf(unused);

  const { stderr } = await runSysop(paired(unused, target), ["restore", backup]);

  expect(stderr).toContain("but the log holds something else");
  expect(await stateOf(unused)).toEqual(before);
  expect((await runSysop(target, ["restore", backup])).code).toBe(0);
});

test("a restore fills stores in which a server was started that never founded a site", async () => {
  const settings = await emptyStores();
  await withAnySite(settings, async () => undefined);

  expect(await runSysop(settings, ["restore", backup])).toMatchObject({ code: 0 });
});
