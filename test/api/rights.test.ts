import { beforeAll, expect, test } from "vitest";
import {
  board,
  copy,
  delegate,
  folder,
  link,
  makePrivate,
  move,
  page,
  remove,
  rename,
  restore,
  set,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";

let site;
let admin;
let sysop;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await admin.change(
    folder("/A"),
    folder("/B"),
    folder("/C"),
    page("/A/Page"),
    page("/A/Old"),
    board("/B/Board"),
    remove("/A/Old"),
  );
  sysop = await site.member("sysop", { "/A": "sysop", "/C": "manager" });
});

test("the sysop of A cannot move, copy, link or restore into B, and a link gives no rights", async () => {
  for (const command of [
    move("/A/Page", "/B"),
    copy("/A/Page", "/B"),
    link("/A/Page", "/B"),
    restore("/A/Old", { parent: "/B" }),
  ]) {
    expect(await sysop.outcome(command)).toBe("forbidden");
  }

  await sysop.change(link("/B/Board", "/A"), set("/A/Board", { description: "The link's own" }));

  expect(await sysop.outcome(board("/A/Board/Sub"))).toBe("forbidden");
  expect((await admin.node("/B/Board")).properties).toEqual({});
});

test("the sysop of A who manages C cannot raise their level by moving or restoring into C", async () => {
  expect(await sysop.outcome(move("/A/Page", "/C"))).toBe("forbidden");
  expect(await sysop.outcome(restore("/A/Old", { parent: "/C" }))).toBe("forbidden");
  await sysop.change(page("/C/Mine"));
  expect(await sysop.outcome(move("/C/Mine", "/A"))).toBe("ok");
});

test("a private area under a node keeps a mere sysop from deleting, moving or copying it", async () => {
  await admin.change(
    folder("/A/Outer"),
    folder("/A/Outer/Vault"),
    makePrivate("/A/Outer/Vault"),
    folder("/A/Aside"),
  );

  for (const command of [remove("/A/Outer"), move("/A/Outer", "/A/Aside"), copy("/A/Outer", "/A/Aside")]) {
    const { body } = await sysop.send("POST", "/changes", { json: { commands: [command] } });
    expect([body.code, JSON.stringify(body).includes("Vault")]).toEqual(["forbidden", false]);
  }
  expect((await sysop.node("/A/Outer")).hasChildren).toBe(false);
});

test("moving out of a private area needs a manager of it", async () => {
  await admin.change(
    folder("/A/Club"),
    page("/A/Club/Minutes"),
    delegate("/A/Club", "sysop", "sysop", { private: true }),
  );

  expect(await sysop.outcome(move("/A/Club/Minutes", "/A"))).toBe("forbidden");
});

test("a friends-and-family board is private to its maker, and to managers from above", async () => {
  const [friend, boss] = [await site.member("friend"), await site.member("boss", { "/A": "manager" })];
  const id = await sysop.make(board("/A/Family", { dataSet: 2 }));
  const levels = () =>
    Promise.all(
      [sysop, boss, friend].map(async (who) => (await who.get("/nodes", { ids: id })).items[0]?.level),
    );
  expect(await levels()).toEqual(["manager", "manager", undefined]);

  await sysop.change({ type: "Grant", node: id, account: "friend", level: "user" });

  expect(await levels()).toEqual(["manager", "manager", "user"]);
  expect(await sysop.outcome({ type: "Grant", node: id, account: "friend", level: "manager" })).toBe(
    "forbidden",
  );
});

test("a token that is on somebody else's node too cannot be granted on or attached", async () => {
  const token = await admin.make({ type: "CreateToken", name: "Shared" });
  await admin.change(
    folder("/C/Shared"),
    folder("/C/Plain"),
    { type: "SetToken", node: "/C/Shared", token },
    { type: "SetToken", node: "/B", token },
  );

  expect(await sysop.outcome({ type: "Grant", token, account: "sysop", level: "sysop" })).toBe("forbidden");
  expect(await sysop.outcome(delegate("/C/Shared", "sysop", "sysop"))).toBe("forbidden");
  expect(await sysop.outcome({ type: "SetToken", node: "/C/Plain", token })).toBe("forbidden");
  expect(
    await sysop.outcome(
      { type: "CreateToken", name: "Own", ref: "t" },
      { type: "SetToken", node: "/C/Plain", token: "$t" },
    ),
  ).toBe("ok");
});

test("rights come through groups, and guests have what everyone is granted", async () => {
  const helper = await site.member("helper");
  expect(await site.guest.outcomeOfGet("/nodes/root")).toBe("not-found");
  await admin.change(
    folder("/Open"),
    { type: "CreateGroup", name: "Helpers" },
    { type: "AddMember", group: "helpers", account: "helper" },
    { type: "Delegate", node: "/Open", group: "Helpers", level: "host" },
    { type: "Grant", node: "/Open", group: "everyone", level: "viewer" },
  );

  expect([(await helper.node("/Open")).level, (await site.guest.node("/Open")).level]).toEqual([
    "host",
    "viewer",
  ]);
  expect(await site.guest.outcomeOfGet("/nodes/%2FOpen/children")).toBe("forbidden");
  expect(await site.guest.outcome(folder("/Open/New"))).toBe("unauthenticated");
});

test("the last administrator cannot be removed by any means", async () => {
  const attempts = [
    { type: "Revoke", node: "/", account: "admin" },
    { type: "Grant", node: "/", account: "admin", level: "manager" },
    { type: "DisableAccount", account: "admin" },
    { type: "EraseAccount", account: "admin" },
    { type: "SetToken", node: "/", token: null },
  ];
  for (const command of attempts) expect(await admin.outcome(command)).toBe("last-administrator");
});

test("a hidden node answers like a missing one, and a path through it is null", async () => {
  const id = await admin.make(folder("/Hidden"));
  await admin.change(makePrivate(id), folder("/Hidden/Island"), delegate("/Hidden/Island", "sysop", "sysop"));
  const answer = async (node) => (await sysop.send("GET", `/nodes/${node}`)).body;

  expect(await answer(id)).toEqual(await answer("1-1-999999"));
  expect(await sysop.outcomeOfGet("/nodes", { path: "/Hidden/Island" })).toBe("not-found");
  const island = (await sysop.all("/me/areas")).find(({ name }) => name === "Island");
  expect([island.path, island.parent]).toEqual([null, null]);
});

test("a sysop's notes show in no node, event, search or copy below sysop", async () => {
  const member = await site.member("member");
  await admin.change(page("/B/Noted", { properties: { notes: "quagga", description: "First" } }));
  await admin.ok("POST", "/changes", {
    json: { commands: [set("/B/Noted", { notes: "quagga too", description: "Second" })], reason: "quagga" },
  });
  await sysop.change(copy("/B/Noted", "/A"));

  const seen = [
    await member.node("/B/Noted"),
    await member.events(),
    await member.all("/search", { q: "quagga" }),
    await sysop.node("/A/Noted"),
  ];
  expect(JSON.stringify(seen)).not.toContain("quagga");
  expect(
    (await member.events({ type: "PropertiesSet", under: "/B/Noted" })).map(({ data }) => [
      data.from,
      data.to,
    ]),
  ).toEqual([[undefined, { description: "Second" }]]);
  expect((await admin.node("/B/Noted")).properties.notes).toBe("quagga too");
});

test("after a node moves from a private area into A, A's sysop learns nothing of its time there", async () => {
  await admin.change(folder("/Timbuktu"), makePrivate("/Timbuktu"));
  const id = await admin.make(page("/Timbuktu/Draft", { body: "wombat" }));
  const { position: then } = await admin.change(set(id, { description: "wombat" }));
  await admin.change(rename(id, "Final"), set(id, { description: "Public" }), {
    type: "SetContent",
    node: id,
    body: "Public",
  });
  await admin.change(move(id, "/A"));

  const audit = await sysop.all("/audit", { node: id });
  expect(audit.map(({ summary }) => summary)).toEqual(["Moved Final from a place that you cannot see to /A"]);
  const seen = [audit, await sysop.events(), await sysop.all("/nodes/%2FA/compare", { from: then })];
  expect(JSON.stringify(seen)).not.toMatch(/Timbuktu|wombat|Draft/);
  for (const path of [`/nodes/${id}`, `/nodes/${id}/content`]) {
    expect(await sysop.outcomeOfGet(path, { at: then })).toBe("not-found");
  }
  expect(await sysop.outcome({ type: "RevertNode", node: id, at: then })).toBe("not-found");
});

test("before a private board is opened up, its manager is told who gains access", async () => {
  const id = await admin.make(board("/A/Closed", { dataSet: 2 }));

  const { ifOpened } = await admin.get(`/nodes/${id}/access`);

  expect(ifOpened.map(({ account, group, level }) => [account?.login ?? group, level])).toEqual([
    ["sysop", "sysop"],
    ["members", "user"],
  ]);
  expect(await sysop.outcomeOfGet("/nodes/%2FA/access")).toBe("forbidden");
});
