import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { newId, sha256Of } from "../../../commands/content.ts";
import { Unavailable } from "../../../commands/ports/store-faults.ts";
import { emptyStores } from "../../support/backend.ts";
import { folder } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { runSysop } from "../../support/process.js";
import { scratchFolder } from "../../support/scratch.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";
import { keyFor, latest, quietWebhook, works } from "./making.ts";

/** A key's record with no event. Without `v`, that is how format 1 kept its keys. */
async function recordAlone(site, fields) {
  const [id, token] = [newId(), `sdk_${newId()}`];
  const value = { id, account: "1", createdAt: new Date().toISOString(), ...fields };
  await site.desk.vault.records.put({ shelf: "api-keys", key: sha256Of(token), value, owner: "1" });
  return Object.assign(new Session(site, token), { keyId: id });
}

test("a key or webhook of format 1 works, is named by its changes, and its ending is history", async () => {
  const site = await serveDesk();
  const { admin } = site;
  const key = await recordAlone(site, { name: "Old" });
  const progress = { paused: true, after: 0, sent: [], replays: 0, failures: 0, deliveries: [] };
  const value = { id: "old", account: "1", url: "http://127.0.0.1:9/hush", ...progress };
  await site.desk.vault.records.put({ shelf: "webhooks", key: "old", value });

  await key.change(folder("/Old"));
  expect((await latest(admin)).key).toEqual({ id: key.keyId, name: "Old", madeBy: [] });
  await admin.ok("DELETE", `/keys/${key.keyId}`);
  expect([await works(key), (await latest(admin, { node: "/Old" })).key.name]).toEqual([false, "Old"]);
  await admin.ok("DELETE", "/webhooks/old");
  expect((await latest(admin)).summary).toContain("Removed the webhook to 127.0.0.1:9,");
});

test("a key's name goes when its account or its maker is erased, and the site still verifies", async () => {
  const site = await serveDesk();
  const { admin, desk } = site;
  await site.member("grace");
  const hers = await keyFor(admin, "grace", "Hopper's phone");
  await quietWebhook(admin, { account: "grace" });
  const madeByAda = await keyFor(await site.member("ada", "super"), "admin", "Lovelace's laptop");
  await madeByAda.change(folder("/Kept"));

  await admin.change(...["grace", "ada"].map((account) => ({ type: "EraseAccount", account })));

  const texts = await desk.vault.texts((await desk.vault.list({ limit: 1000 })).map(({ id }) => id));
  const left = [[...texts.values()], await admin.all("/audit"), await admin.all("/keys", { makers: true })];
  expect(JSON.stringify(left)).not.toMatch(/Hopper|Lovelace|127\.0\.0\.1/);
  expect([await works(hers), await works(madeByAda), await admin.all("/webhooks")]).toEqual([
    false,
    true,
    [],
  ]);
  expect((await desk.verify()).findings).toEqual([]);
});

test("after a backup and restore, keys work or stay ended, and their maker is still known", async () => {
  const site = await serveDesk();
  const ada = await site.member("ada", "super");
  const [kept, ended] = [await keyFor(ada, "admin"), await keyFor(ada, "admin")];
  await ada.ok("DELETE", `/keys/${ended.keyId}`);
  const [file, stores] = [join(scratchFolder(), "site.backup"), await emptyStores()];
  await runSysop(site.stores, ["backup", file]);
  await runSysop(stores, ["restore", file]);

  const copy = await serveDesk({ stores });

  expect(await Promise.all([kept, ended].map(({ token }) => works(new Session(copy, token))))).toEqual([
    true,
    false,
  ]);
  expect((await copy.admin.change({ type: "DisableAccount", account: "ada" })).results).toEqual([
    { keys: [kept.keyId] },
  ]);
});

test("whichever of the log and the vault is ahead, no key works that history does not have in force", async () => {
  const site = await serveDesk();
  const { admin, desk } = site;
  const { records } = desk.vault;
  const down = new Unavailable("vault", "it is down");
  expect(await works(await recordAlone(site, { v: 2 }))).toBe(false);

  vi.spyOn(records, "put").mockRejectedValueOnce(down);
  expect((await admin.send("POST", "/keys", { json: { account: "admin", name: "Lost" } })).status).toBe(503);
  expect(await admin.all("/keys")).toEqual([]);

  const key = await keyFor(admin, "admin");
  const removal = vi.spyOn(records, "remove").mockRejectedValue(down);
  await admin.send("DELETE", `/keys/${key.keyId}`);
  expect([await works(key), await admin.all("/keys")]).toEqual([false, []]);
  expect(await records.get("api-keys", sha256Of(key.token))).toBeDefined();
  removal.mockRestore();
  await eventually(() => records.get("api-keys", sha256Of(key.token))).toBeUndefined();
});

test("a second process takes a new key at once, and no change from it once it has ended", async () => {
  const first = await serveDesk();
  const second = await serveDesk({ stores: first.stores });
  const { token, keyId } = await keyFor(first.admin, "admin");
  const there = new Session(second, token);

  expect(await there.outcome(folder("/Early"))).toBe("ok");
  await first.admin.ok("DELETE", `/keys/${keyId}`);
  expect(await there.outcome(folder("/Late"))).toBe("unauthenticated");
});
