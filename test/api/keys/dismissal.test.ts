import { PassThrough, Readable } from "node:stream";
import { beforeAll, expect, test, vi } from "vitest";
import { folder } from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";
import { keyFor, quietWebhook, works } from "./making.ts";

let site;
let admin;

beforeAll(async () => {
  site = await serveDesk();
  admin = site.admin;
});

const disable = (account, more) => ({ type: "DisableAccount", account, ...more });
const preview = async (command) =>
  (await admin.ok("POST", "/changes", { json: { commands: [command], dryRun: true } })).results[0];

test("disabling an account offers, and with endKeys ends, all keys and webhooks that go back to it", async () => {
  const mallory = await site.member("mallory", "super");
  const [others, othersHook, taken] = [
    await keyFor(admin, "admin"),
    await quietWebhook(admin),
    await quietWebhook(admin),
  ];
  const direct = await keyFor(mallory, "admin");
  const stepping = await keyFor(direct, "admin");
  const distant = await keyFor(stepping, "admin");
  await distant.ok("DELETE", `/keys/${stepping.keyId}`);
  const hook = await quietWebhook(distant);
  await mallory.ok("PATCH", `/webhooks/${taken.id}`, { json: { url: "http://127.0.0.1:9/mine" } });
  const theirs = { keys: [direct.keyId, distant.keyId], webhooks: [taken.id, hook.id] };

  expect(await preview(disable("mallory"))).toEqual(theirs);
  expect(await preview(disable("mallory", { endKeys: true }))).toEqual(theirs);
  expect(await works(distant)).toBe(true);
  expect((await admin.change(disable("mallory", { endKeys: true }))).results).toEqual([theirs]);

  expect(await direct.outcome({ type: "EnableAccount", account: "mallory" })).toBe("unauthenticated");
  expect([await works(distant), await works(others)]).toEqual([false, true]);
  expect((await admin.all("/webhooks")).map(({ id }) => id)).toEqual([othersHook.id]);
});

test("without endKeys the keys go on working, and can be ended afterwards", async () => {
  const key = await keyFor(await site.member("leaver", "super"), "admin");

  await admin.change(disable("leaver"));
  expect(await works(key)).toBe(true);
  expect(await admin.all("/keys", { makers: true })).toContainEqual(
    expect.objectContaining({ id: key.keyId, madeBy: [expect.objectContaining({ login: "leaver" })] }),
  );

  await admin.change(disable("leaver", { endKeys: true }));
  expect(await works(key)).toBe(false);
});

test("disabling an account names those whose present password it chose, administrators first", async () => {
  const eve = await site.member("eve", "super");
  const [deputy, changed] = [await site.member("deputy", "super"), await site.member("changed")];
  const password = "known to eve alone";
  const puppet = await eve.make({ type: "CreateAccount", login: "puppet", password });
  await eve.change({ type: "SetPassword", account: changed.id, password });
  await (await keyFor(eve, "admin")).change({ type: "SetPassword", account: "deputy", password });
  await admin.change({ type: "SetPassword", account: changed.id, password: "not known to eve" });

  expect(await preview(disable("eve"))).toMatchObject({ passwords: [deputy.id, puppet], passwordCount: 2 });
});

test("work that began with a key, such as a job, is refused once the key has ended", async () => {
  const { keyId } = await keyFor(admin, "admin");
  await admin.ok("DELETE", `/keys/${keyId}`);
  const plan = { kind: "import", steps: () => [{ command: folder("/Late") }] };

  const job = await site.desk.jobs.start({ caller: { account: admin.id, key: keyId }, plan });

  expect(await job.finished).toMatchObject({
    state: "failed",
    done: 0,
    refusal: { code: "unauthenticated" },
  });
});

test.each([
  ["POST", "/keys", { account: "admin", name: "Late" }],
  ["PATCH", "/webhooks/ID", { paused: true }],
])(
  "%s %s is refused if its sender was disabled while the body was on its way",
  async (method, path, json) => {
    const slow = await site.member(`slow${method}`, "super");
    const hook = await quietWebhook(admin);
    const lookUps = vi.spyOn(site.desk.vault.records, "get");
    const body = new PassThrough();
    body.write(" ");
    const answer = slow.send(method, path.replace("ID", hook.id), { body: Readable.toWeb(body) });
    await vi.waitUntil(
      () => lookUps.mock.settledResults.some(({ value }) => value?.account === slow.id),
      30_000,
    );
    lookUps.mockRestore();

    await admin.change(disable(slow.id));
    body.end(JSON.stringify(json));

    expect((await answer).status).toBe(401);
  },
);
