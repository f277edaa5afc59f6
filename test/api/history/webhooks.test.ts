import { HTTP } from "cloudevents";
import { Webhook } from "standardwebhooks";
import { beforeAll, expect, test } from "vitest";
import { board, folder, link, post } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { startReceiver } from "../../support/receiver.ts";
import { startSite } from "../../support/site.ts";

const ARGS = ["--allow-private-webhooks", "--limit", "webhookSeconds=3"];

let site;
let admin;

beforeAll(async () => {
  site = await startSite({ args: ARGS });
  admin = site.admin;
});

async function hookTo(json = {}) {
  const receiver = await startReceiver();
  const hook = await admin.ok("POST", "/webhooks", { json: { url: receiver.url, ...json } });
  const state = () => admin.get(`/webhooks/${hook.id}`);
  const caughtUp = async () => {
    const head = await admin.head();
    await eventually(async () => (await state()).position).toBeGreaterThanOrEqual(head);
  };
  return { ...hook, receiver, state, caughtUp, path: `/webhooks/${hook.id}` };
}

const idsAfter = async (after) => (await admin.events({ after })).map(({ id }) => id);

test("a receiver that fails for a while, across a restart, ends with every event in order and signed", async () => {
  const hook = await hookTo();
  const { receiver } = hook;
  await admin.change(folder("/One"), folder("/Two"));
  await hook.caughtUp();

  receiver.answer = (response) => response.writeHead(500).end();
  await admin.change(folder("/Three"), folder("/Four"));
  await eventually(async () => (await hook.state()).failures).toBeGreaterThan(1);
  await site.restart({ signal: "SIGKILL" });
  await admin.change(folder("/Five"));
  receiver.answer = (response) => response.end();
  await hook.caughtUp();

  expect(receiver.ids()).toEqual(await idsAfter(hook.position));
  for (const { body, headers, event } of receiver.attempts) {
    expect(new Webhook(hook.secret).verify(body, headers)).toEqual(event);
    expect(HTTP.toEvent({ headers, body }).validate()).toBe(true);
  }
  expect(new Set(receiver.attempts.map(({ headers }) => headers["webhook-id"])).size).toBe(5);
  expect(
    (await admin.all(`${hook.path}/deliveries`)).slice(0, 4).map(({ ok, status }) => [ok, status]),
  ).toEqual([
    [true, 200],
    [true, 200],
    [true, 200],
    [false, 500],
  ]);
  await admin.ok("DELETE", hook.path);
});

test("a redirect is not followed, and silence is a timeout", async () => {
  const hook = await hookTo();
  hook.receiver.answer = (response) => response.writeHead(307, { Location: "/elsewhere" }).end();
  await admin.change(folder("/Six"));
  await eventually(async () => (await hook.state()).state).toBe("failing");

  hook.receiver.answer = () => undefined;

  await eventually(async () => (await admin.all(`${hook.path}/deliveries`))[0].error).toBe(
    "No answer within 3 s.",
  );
  expect(new Set(hook.receiver.attempts.map(({ path }) => path))).toEqual(new Set(["/hook"]));
  await admin.ok("DELETE", hook.path);
});

test("a paused webhook waits, and a replay delivers again from a position", async () => {
  const hook = await hookTo({ types: ["NodeCreated"] });
  const witness = await hookTo();
  await admin.ok("PATCH", hook.path, { json: { paused: true } });
  const { position } = await admin.change(folder("/Seven"), folder("/Eight"));
  await witness.caughtUp();
  expect(hook.receiver.attempts).toEqual([]);

  await admin.ok("PATCH", hook.path, { json: { paused: false } });
  await hook.caughtUp();
  await admin.ok("POST", `${hook.path}/replay`, { json: { after: position - 1 } });

  await eventually(hook.receiver.ids).toEqual([position - 1, position, position].map(String));
});

test("a webhook has its owner's rights, so a private marker does not reach it", async () => {
  await site.member("robot");
  const hook = await hookTo({ account: "robot" });

  await admin.change(
    board("/zanzibar", { dataSet: 2 }),
    post("/zanzibar", "zanzibar"),
    link("/zanzibar", "/One"),
  );
  await admin.change(folder("/Nine"));
  await hook.caughtUp();

  expect(hook.receiver.accepted.map(({ event }) => event.data.name)).toEqual(["Nine"]);
});

test("with two servers each event is delivered once, also while the views are rebuilt", async () => {
  const second = await startSite({ stores: site.stores, args: ARGS });
  const hook = await hookTo();

  for (let index = 0; index < 30; index += 1) {
    await [admin, second.admin][index % 2].change(folder(`/Shared ${index}`));
    if (index === 10) await admin.ok("POST", "/views/rebuild");
  }
  await eventually(async () => (await admin.get("/views")).items.every(({ state }) => state === "live")).toBe(
    true,
  );
  await hook.caughtUp();

  expect(hook.receiver.attempts.map(({ event }) => event.id)).toEqual(await idsAfter(hook.position));
  await second.stop();
});

test("only administrators make webhooks, and only to a sound address", async () => {
  const { url } = await startReceiver();
  const refusal = async (json, who = admin) => (await who.send("POST", "/webhooks", { json })).body;

  expect((await refusal({ url }, await site.member("member"))).code).toBe("forbidden");
  expect((await refusal({ url: "not an address" })).field).toBe("url");
  expect((await refusal({ url, after: 999_999 })).field).toBe("after");
  expect((await refusal({ url, types: ["Nothing"] })).field).toBe("type");
});

test("without the setting, a loopback receiver is refused, and an existing one gets nothing", async () => {
  const hook = await hookTo();
  await site.restart({ args: [] });

  expect((await admin.send("POST", "/webhooks", { json: { url: hook.receiver.url } })).body.detail).toContain(
    "--allow-private-webhooks",
  );
  await admin.change(folder("/Ten"));
  await eventually(async () => (await hook.state()).state).toBe("failing");
  expect(hook.receiver.attempts).toEqual([]);
});
