import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { board, folder, move, page, post, remove, rename, set } from "../../support/commands.js";
import { RandomEditor, randomMoves, seeded } from "../../support/edits/random-edits.js";
import { startSite } from "../../support/site.ts";

let site;
let admin;
let sysop;
let start;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await admin.change(
    folder("/Movies"),
    folder("/Film"),
    board("/Movies/Reviews"),
    page("/Movies/Guide", { body: "Old", properties: { description: "Old" } }),
    page("/Movies/Stale"),
  );
  sysop = await site.member("sysop", { "/": "sysop" });
  start = await admin.head();
  await sysop.ok("POST", "/changes", {
    json: { commands: [move("/Movies/Reviews", "/Film")], reason: "=1+1" },
  });
  await sysop.change(set("/Movies/Guide", { description: "New" }), {
    type: "SetContent",
    node: "/Movies/Guide",
    body: "New",
  });
  await admin.change(rename("/Film", "Cinema"));
  await sysop.change(post("/Cinema/Reviews", "Hello"));
  await admin.change(remove("/Movies/Stale"), page("/Movies/Fresh"));
});

const summaries = async (query) =>
  (await admin.all("/audit", { from: start + 1, limit: 2, ...query })).map(({ summary }) => summary);

test("the audit trail uses the names that things had then, and leaves posts out unless asked", async () => {
  expect(await summaries()).toEqual([
    "Deleted Stale from /Movies; Created the page Fresh in /Movies",
    "Renamed Film to Cinema",
    "Changed description of Guide; Changed the body of Guide",
    "Moved Reviews from /Movies to /Film",
  ]);
  expect(await summaries({ posts: true, under: "/Cinema" })).toEqual([
    "Posted a message in /Cinema/Reviews",
    "Renamed Film to Cinema",
    "Moved Reviews from /Movies to /Film",
  ]);
});

test("the audit trail filters by node, actor, type and time", async () => {
  const { at } = (await admin.get("/audit", { type: "NodeRenamed" })).items[0];

  expect(await summaries({ node: "/Cinema/Reviews" })).toEqual(["Moved Reviews from /Movies to /Film"]);
  expect(await summaries({ actor: "sysop", type: "ContentSet" })).toEqual(["Changed the body of Guide"]);
  expect(await summaries({ from: at, to: at })).toContain("Renamed Film to Cinema");
  expect([await summaries({ to: "2001-01-01" }), await summaries({ from: "2999-01-01" })]).toEqual([[], []]);
});

test("rights and accounts are in the trail for those who may read them, and members read none of it", async () => {
  const member = await site.member("member");
  const about = async (who) =>
    (await who.all("/audit", { from: start - 1, to: start })).map(({ summary }) => summary);

  expect(await about(admin)).toEqual([
    "Created the account of sysop; Gave sysop the level sysop on the root",
  ]);
  expect([await about(sysop), await member.all("/audit")]).toEqual([[], []]);
  expect(await member.outcomeOfGet("/nodes/root/children", { at: start })).toBe("forbidden");
});

test("an export keeps formulas as text, and has all of a change that a page cuts short", async () => {
  const rows = parse(await admin.get("/audit/export", { format: "csv", type: "NodeMoved" }), {
    columns: true,
    bom: true,
  });
  expect(rows.map(({ actor, reason, field }) => [actor, reason, field])).toEqual([
    ["sysop", "'=1+1", "parent"],
  ]);

  const { change } = await admin.change(
    folder("/Bulk"),
    ...Array.from({ length: 249 }, (_, index) => folder(`/Bulk/${index}`)),
  );
  const [entry, older] = (await admin.get("/audit", { limit: 2 })).items;
  expect([entry.summary, entry.events.length, entry.more, older.more]).toEqual([
    "Created the folder Bulk in /, and over 99 more",
    100,
    true,
    false,
  ]);
  const lines = (await admin.get("/audit/export", { format: "jsonl", from: change })).trim().split("\n");
  expect(lines.map((line) => JSON.parse(line).events.length)).toEqual([250]);
});

test("activity counts changes over time", async () => {
  const { items, complete } = await admin.get("/audit/activity", { actor: "sysop" });
  expect([
    items.reduce((sum, { changes }) => sum + changes, 0),
    items.reduce((sum, { events }) => sum + events, 0),
    complete,
  ]).toEqual([2, 3, true]);
});

test("the past is read by position or by time, by id or by its path then", async () => {
  const { at } = (await admin.get("/audit", { to: start })).items[0];

  expect(await sysop.names("/Movies", { at: start })).toEqual(["Reviews", "Guide", "Stale"]);
  expect((await sysop.node("/Film", { at })).name).toBe("Film");
  expect(await sysop.get("/nodes/%2FMovies%2FGuide/content", { at: start })).toBe("Old");
  expect(await sysop.outcomeOfGet("/nodes", { path: "/Movies/Fresh", at: start })).toBe("not-found");
  expect((await site.sysop("tree", "/Film", "--at", String(start + 1))).stdout).toMatch(
    /^\/Film\n {2}Reviews {2}\(board 2-1-\d+\)\n$/,
  );
});

test("a subtree is compared between two points", async () => {
  const items = await sysop.all("/nodes/%2FMovies/compare", { from: start, limit: 3 });

  expect(items.map(({ change, node, diff }) => [change, node.name, diff.map(({ field }) => field)])).toEqual([
    ["removed", "Reviews", []],
    ["changed", "Guide", ["properties.description", "body"]],
    ["removed", "Stale", []],
    ["added", "Fresh", []],
  ]);
  expect((await site.sysop("compare", "/Movies", "--from", String(start))).stdout).toContain(
    'properties.description: "Old" -> "New"',
  );
});

test("a node's properties or its body can be had back from an earlier version", async () => {
  const state = async () => [
    (await sysop.node("/Movies/Guide")).properties,
    await sysop.get("/nodes/%2FMovies%2FGuide/content"),
  ];
  await admin.change(set("/Movies/Guide", { icon: "star", category: "Later" }));

  await sysop.change({ type: "RevertNode", node: "/Movies/Guide", at: start, only: "properties" });
  expect(await state()).toEqual([{ description: "Old", icon: "star" }, "New"]);
  await sysop.change({ type: "RevertNode", node: "/Movies/Guide", at: start });
  expect(await state()).toEqual([{ description: "Old", icon: "star" }, "Old"]);
});

test("the tree at a position is what the API gave when that position was the head", async () => {
  const own = await startSite();
  await own.admin.change({ type: "CreateGroup", name: "crew" });
  const sessions = { admin: own.admin, one: await own.member("one", { "/": "sysop" }) };
  const editor = new RandomEditor(["one"], { forGood: false });

  const property = fc.asyncProperty(randomMoves(300), async (moves) => {
    const trees = new Map();
    for (const [index, move] of moves.entries()) {
      const made = await editor.send(sessions, move);
      if (made && index % 4 === 0) trees.set(made.position, await own.admin.walk());
    }
    expect(trees.size).toBeGreaterThan(20);
    for (const [at, tree] of trees) {
      expect(await own.admin.walk("root", { at })).toEqual(tree);
      const deepest = tree.findLast(({ path }) => path);
      if (deepest) expect(await own.admin.node(deepest.path, { at })).toEqual(deepest);
    }
  });
  await fc.assert(property, seeded(8, 1));
});
