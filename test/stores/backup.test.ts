import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { BackupFile } from "../../cli/backup/read-file.ts";
import { checkBackup, restoreSite } from "../../cli/backup/restore-site.ts";
import { SiteCopy } from "../../cli/backup/site-copy.ts";
import { writeBackup } from "../../cli/backup/write-file.ts";
import { embeddedStores, emptyStores, isEmbedded } from "../support/backend.ts";
import { opened } from "../support/backends/opened.ts";
import { board, download, post } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

const quietly = () => undefined;
const newFile = () => join(scratchFolder(), "site.backup");
const verified = async (stores) => (await runSysop(stores, ["verify", "--json"])).json;

let site;
let backup;

async function upload(path, session = site.admin) {
  const { id } = await session.ok("POST", "/content", { body: randomBytes(2_500_000) });
  await session.change(download(path), { type: "SetContent", node: path, content: id });
  return id;
}

beforeAll(async () => {
  site = await startSite();
  const posts = Array.from({ length: 300 }, (_, n) => post("/Talk", `Subject ${n}`, `Body ${n}`));
  await site.admin.change(board("/Talk"), ...posts);
  await upload("/Manual");
  backup = (await site.sysop("backup", newFile(), "--json")).json;
});

test("a backup taken among writes restores to a sound site with all that was acknowledged before it", async () => {
  const file = newFile();
  const before = await site.admin.head();
  let isDone = false;
  const backingUp = site.sysop("backup", file, "--json").finally(() => {
    isDone = true;
  });
  while (!isDone) {
    await site.admin.change(post("/Talk", "Meanwhile", "One"), post("/Talk", "Meanwhile", "Two"));
  }
  const { anchor, position } = (await backingUp).json;
  const stores = await emptyStores();

  expect((await runSysop(stores, ["restore", file])).code).toBe(0);

  expect(position).toBeGreaterThan(before);
  expect(await verified(stores)).toMatchObject({ ok: true, anchor });
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("an erasure in the middle of a file's copy comes into the backup with its cause", async () => {
  const leaver = await site.member("leaver", { "/": "sysop" });
  const erased = await upload("/Leaver's file", leaver);
  const source = await opened(site.stores);
  const copy = new SiteCopy(source, quietly);
  const file = newFile();
  let erasure;
  async function* interrupted() {
    let current;
    for await (const entry of copy.entries()) {
      yield entry;
      current = entry.info?.id ?? current;
      if (entry.type !== "piece" || current !== erased || erasure) continue;
      erasure = await site.admin.change(
        { type: "EraseAccount", account: "leaver" },
        post("/Talk", "Later", "Words"),
      );
      await source.vault.erase([erased]);
    }
  }
  await writeBackup(file, interrupted());
  const stores = await emptyStores();

  await runSysop(stores, ["restore", file]);

  expect(await verified(stores)).toMatchObject({ ok: true, position: erasure.position });
  expect((await (await opened(stores)).vault.describe([erased])).get(erased)).toEqual({
    id: erased,
    erased: true,
  });
});

test("a restore that was cut off keeps other commands out, and goes on with the same file alone", async () => {
  const stores = await emptyStores();
  const target = await opened(stores);
  const append = async (records) => {
    if ((await target.log.append(records)) === "appended") throw new Error("The power went.");
    return "conflict";
  };
  const log = { appendLimit: 1, head: () => target.log.head(), append };
  const checked = await checkBackup(new BackupFile(backup.file), quietly);
  await expect(restoreSite(checked, { ...target, log }, quietly)).rejects.toThrow("The power went.");
  const other = (await site.sysop("backup", newFile(), "--json")).json.file;

  expect(await target.log.head()).toBeGreaterThan(0);
  expect(await target.log.head()).toBeLessThan(backup.position);
  expect((await runSysop(stores, ["serve", "--port", "0"])).stderr).toContain(
    "A restore into these stores has not finished",
  );
  expect((await runSysop(stores, ["restore", other])).stderr).toContain(
    "an unfinished restore of another file",
  );
  expect((await runSysop(stores, ["restore", backup.file])).code).toBe(0);
  expect(await verified(stores)).toMatchObject({ ok: true, anchor: backup.anchor });
});

test("a restore fills only empty stores", async () => {
  const head = await site.admin.head();
  const used = await emptyStores();
  await (await opened(used)).vault.erase(["left-over"]);

  expect(await site.sysop("restore", backup.file)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("The log already holds a site"),
  });
  expect((await runSysop(used, ["restore", backup.file])).stderr).toContain("The vault already holds");
  expect(await site.admin.head()).toBe(head);
});

// The file is the same whatever the stores, so it is tried once.
if (isEmbedded) {
  describe("the file", () => {
    const edited = (edit) => (bytes) => gzipSync(edit(gunzipSync(bytes).toString()), { level: 1 });

    test.each([
      ["cut off", (bytes) => bytes.subarray(0, bytes.length >> 1), "is damaged or cut off"],
      ["short of its last byte", (bytes) => bytes.subarray(0, -1), "is damaged or cut off"],
      ["with a flipped bit", (bytes) => bytes.with(2_000_000, bytes[2_000_000] ^ 1), "is damaged or cut off"],
      [
        "without its last line",
        edited((text) => text.replace(/{"type":"end".*\n$/, "")),
        "its end is missing",
      ],
      [
        "without a record",
        edited((text) => text.replace(/{"type":"record".*\n/, "")),
        "does not match its checksum",
      ],
      ["with an altered event", edited((text) => text.replace("Talk", "Walk")), "the event at position"],
      ["written twice over", (bytes) => Buffer.concat([bytes, bytes]), "there is more after its end"],
      ["from a newer version", edited((text) => text.replace("backup 1", "backup 2")), "has format 2"],
      ["that is empty", () => "", 'is not a file that "sysop backup" wrote'],
      ["of another kind", () => "Dear diary\n", 'is not a file that "sysop backup" wrote'],
    ])("%s is refused before any store is touched", async (_, damage, reason) => {
      const [file, stores] = [newFile(), embeddedStores()];
      writeFileSync(file, damage(readFileSync(backup.file)));

      const { code, stderr } = await runSysop(stores, ["restore", file]);

      expect([code, stderr, existsSync(stores.data)]).toEqual([1, expect.stringContaining(reason), false]);
    });

    test("replaces an earlier backup but no other file, and a failure leaves the earlier one", async () => {
      const folder = scratchFolder();
      const [file, notes] = [join(folder, "site.backup"), join(folder, "notes.txt")];
      writeFileSync(file, readFileSync(backup.file));
      writeFileSync(notes, "Keep me");
      async function* failing() {
        yield { type: "tombstone", id: "a" };
        throw new Error("The store went.");
      }

      await expect(writeBackup(file, failing())).rejects.toThrow("The store went.");
      expect(readFileSync(file).equals(readFileSync(backup.file))).toBe(true);
      expect((await site.sysop("backup", file, "--json")).json.bytes).toBe(statSync(file).size);
      expect((await site.sysop("backup", notes)).stderr).toContain("exists and is not a backup");
      expect((await site.sysop("backup", join(folder, "missing", "file"))).stderr).toContain("Cannot write");
      expect([readdirSync(folder), readFileSync(notes, "utf8")]).toEqual([
        ["notes.txt", "site.backup"],
        "Keep me",
      ]);
    });
  });
}
