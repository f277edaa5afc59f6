import { beforeAll, expect, test } from "vitest";
import { folder } from "../../support/commands.js";
import { runSysop } from "../../support/process.js";
import { serveDesk } from "../../support/served-desk.ts";
import { keyFor, latest, quietWebhook, works } from "./making.ts";

let site;
let admin;
let ada;

beforeAll(async () => {
  site = await serveDesk();
  admin = site.admin;
  ada = await site.member("ada", "super");
});

const wholeLog = async () => (await site.desk.log.read(0, 10_000)).map(({ body }) => body).join("\n");

test("making and ending a key or a webhook is history, and the log holds no secret, name or address", async () => {
  const from = (await admin.head()) + 1;
  const key = await keyFor(ada, "admin", "Grace's laptop");
  const hook = await quietWebhook(ada, { url: "http://127.0.0.1:9/hush-one?token=hush-two" });
  await admin.ok("PATCH", `/webhooks/${hook.id}`, { json: { url: "http://127.0.0.1:7/hush-three" } });
  await admin.ok("DELETE", `/webhooks/${hook.id}`);
  await admin.ok("DELETE", `/keys/${key.keyId}`);

  const entries = (await admin.all("/audit", { from })).reverse();
  expect(entries.map(({ actor, summary }) => `${actor.login}: ${summary}`)).toEqual([
    `ada: Made the API key "Grace's laptop" for admin`,
    "ada: Made the webhook to 127.0.0.1:9, with the rights of ada",
    "admin: Gave a webhook with the rights of ada a new address at 127.0.0.1:7",
    "admin: Removed the webhook to 127.0.0.1:7, which had the rights of ada",
    `admin: Revoked the API key "Grace's laptop" of admin`,
  ]);
  const secrets = new RegExp(`hush|sdk_|whsec_|${key.token.slice(4)}`);
  expect(await wholeLog()).not.toMatch(/Grace|127\.0\.0\.1/);
  expect((await wholeLog()) + JSON.stringify(entries)).not.toMatch(secrets);
  expect(await site.desk.vault.records.shelves()).not.toContain("webhooks");
  expect((await admin.send("DELETE", `/keys/${key.keyId}`)).status).toBe(404);
});

test("a change names its key and who is behind it, in every form of the audit trail, also once the key has ended", async () => {
  const first = await keyFor(ada, "admin", "First");
  const second = await keyFor(first, "admin", "Second");
  await second.change(folder("/By key"));
  await admin.change(folder("/By hand"));
  await admin.ok("DELETE", `/keys/${second.keyId}`);
  const key = second.keyId;

  expect(await admin.all("/audit", { key })).toMatchObject([
    {
      actor: { login: "admin" },
      key: { id: key, name: "Second", madeBy: [{ login: "admin", key: first.keyId }, { login: "ada" }] },
    },
  ]);
  expect(await latest(admin, { node: "/By hand" })).not.toHaveProperty("key");
  expect(JSON.parse(await admin.get("/audit/export", { key, format: "jsonl" })).key.name).toBe("Second");
  expect(await admin.get("/audit/export", { key, format: "csv" })).toContain(
    `,${key},Second,admin with a key made by ada\r\n`,
  );
  expect((await runSysop(site.stores, ["audit", "--key", key])).stdout).toContain(
    'admin (with the key "Second", made by admin with a key made by ada): Created the folder By key',
  );
});

test("each part of a job names the key that started it", async () => {
  const key = await keyFor(ada, "admin", "Importer");
  const { job } = await key.ok("POST", "/imports?into=/Imported&format=areas", { body: "rec.games Games\n" });
  await key.finished(job);

  expect(new Set((await admin.all("/audit", { job })).map((entry) => entry.key?.name))).toEqual(
    new Set(["Importer"]),
  );
});

test("a sysop learns who is behind a key, but neither its name nor of its making", async () => {
  const sysop = await site.member("sysop", "sysop");
  const key = await keyFor(ada, "admin", "Hidden name");
  await key.change(folder("/Seen"));

  expect((await latest(sysop)).key).toMatchObject({ id: key.keyId, name: null, madeBy: [{ login: "ada" }] });
  expect(JSON.stringify([await sysop.all("/audit"), await sysop.events()])).not.toMatch(/ApiKey|Hidden name/);
});

test("a refusal names the key that was used", async () => {
  await site.member("robot");
  const key = await keyFor(ada, "robot");
  await key.outcome(folder("/Not mine"));

  expect((await admin.get("/audit/denials")).items[0]).toMatchObject({ code: "forbidden", key: key.keyId });
});

test("undoing the making of a key or a webhook ends it, and an ending cannot be undone", async () => {
  const key = await keyFor(ada, "admin");
  const { change } = await latest(admin);
  const hook = await quietWebhook(ada);

  await admin.change({ type: "Undo", actor: "ada", from: change });

  expect([await works(key), await admin.outcomeOfGet(`/webhooks/${hook.id}`)]).toEqual([false, "not-found"]);
  expect(await admin.outcome({ type: "Undo", change: (await latest(admin)).change })).toBe("irreversible");
});

test("undoing the making of a key names the keys that were made with it as a conflict", async () => {
  const key = await keyFor(ada, "admin");
  const { change } = await latest(admin);
  await keyFor(key, "admin");

  expect(await admin.outcome({ type: "Undo", change })).toBe("conflict");
  await admin.change({ type: "Undo", change, skipConflicts: true });
  expect(await works(key)).toBe(false);
});
