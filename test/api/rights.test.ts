import { beforeAll, expect, test } from "vitest";
import { board, copy, delegate, folder, makePrivate, move, page, rename, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";

let site;
let admin;
let sysop;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await admin.change(folder("/A"), folder("/B"));
  sysop = await site.member("sysop", { "/A": "sysop" });
});

test("a folder that holds only a private area shows no children to a mere sysop", async () => {
  await admin.change(folder("/A/Outer"), folder("/A/Outer/Vault"), makePrivate("/A/Outer/Vault"));

  expect((await sysop.node("/A/Outer")).hasChildren).toBe(false);
});

test("a lookup by ids gives the caller's level, and nothing for what is private", async () => {
  const id = await sysop.make(board("/A/Family", { dataSet: 2 }));
  await admin.change(board("/A/Other", { dataSet: 2 }));

  const { items } = await sysop.get("/nodes", { ids: [id, (await admin.node("/A/Other")).id].join() });

  expect(items.map((node) => node?.level)).toEqual(["manager", undefined]);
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
