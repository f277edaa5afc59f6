import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { create, folder, remove, rename, set } from "../support/commands.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

const GAMES = "docs/examples/games";
const folderOfEditors = scratchFolder();

/** An editor needs no import: a plain object will do. */
function editorFile(name, fields = "") {
  const file = join(folderOfEditors, `${name}.mjs`);
  const kind = `{ name: "${name}", label: "${name}", icon: "box", defaultName: "New", shape: "leaf", parents: ["folder"], pages: [] }`;
  writeFileSync(
    file,
    `export default { appId: 300, service: "${name}", dataSets: [{ id: 1, name: "All" }], organisation: "list", kinds: [${kind}], ${fields} };`,
  );
  return file;
}

const BROKEN = [
  [editorFile("taken", "appId: 256"), "The application id 256 is taken by Games."],
  [editorFile("reserved", "appId: 11"), "Application ids below 256 are reserved."],
  [editorFile("page"), 'The kind "page" is taken.'],
  [editorFile("shapeless", "kinds: [{ name: 'x' }]"), 'In its manifest, "kinds.0.label" is missing.'],
  [editorFile("viewless", 'view: new URL("./gone.js", import.meta.url)'), expect.stringContaining("gone.js")],
  [editorFile("unparsable", "}{"), expect.stringContaining("Unexpected token")],
  ["no-such-package", expect.stringContaining("no-such-package")],
];

let site;
let admin;
let member;

beforeAll(async () => {
  const clumsy = editorFile(
    "clumsy",
    'appId: 301, fold() { throw new Error("Dropped it") }, checkEvent() { throw new Error("Dropped it") }',
  );
  const editors = [
    GAMES,
    `${GAMES}/index.js`,
    ...BROKEN.map(([source]) => source),
    editorFile("poll"),
    clumsy,
  ];
  site = await startSite({ args: editors.flatMap((source) => ["--editor", source]) });
  admin = site.admin;
  member = await site.member("member");
  await admin.change(
    folder("/Play"),
    create("game-shelf", "/Play/Classics"),
    create("game", "/Play/Classics/Chess", { properties: { genre: "strategy", cheatCode: "castle" } }),
  );
});

test("each editor is loaded once, and a broken one is reported and skipped", async () => {
  const { items } = await admin.get("/editors");

  expect(items.filter(({ appId }) => appId >= 256).map(({ service, state }) => [service, state])).toEqual([
    ["Games", "loaded"],
    ["poll", "loaded"],
    ["clumsy", "faulty"],
  ]);
  expect(
    items.filter(({ state }) => state === "skipped").map(({ source, error }) => [source, error]),
  ).toEqual(BROKEN);
  expect(site.stderr().match(/Skipped the editor/g).length).toBe(BROKEN.length);
});

test("an editor that throws stops only its own nodes", async () => {
  expect([
    await admin.outcome(create("clumsy", "/Mine")),
    await admin.outcome(create("poll", "/Play/Vote")),
  ]).toEqual(["editor-failed", "ok"]);
});

test("its kinds get New entries, pages, checks, search and their own list", async () => {
  const [shelf, game] = [
    await admin.get("/nodes/%2FPlay%2FClassics/editor"),
    await admin.get("/nodes/%2FPlay%2FClassics%2FChess/editor"),
  ];

  expect(shelf.newMenu.map(({ service, label }) => [service, label])).toEqual([
    ["Games", "Game shelf"],
    ["Games", "Game"],
  ]);
  expect([game.pages.at(-1).title, game.actions.at(-1).label]).toEqual(["Play", "Feature this game"]);
  expect(await admin.outcome(set("/Play/Classics/Chess", { players: 0 }))).toBe("invalid");
  expect((await member.all("/search", { q: "strat" })).map(({ properties }) => properties)).toEqual([
    { genre: "strategy" },
  ]);
  expect((await member.all("/editors/256/nodes")).map(({ name, shape }) => [name, shape])).toEqual([
    ["Classics", "junction"],
  ]);
  expect((await member.all("/editors/300/nodes")).map(({ name, shape }) => [name, shape])).toEqual([
    ["Vote", "leaf"],
  ]);
});

test("its own command reaches its view, the audit trail, the feed and undo", async () => {
  const score = async () => (await member.get("/nodes/%2FPlay%2FClassics%2FChess/queries/score")).result;
  await admin.change({ type: "RateGame", node: "/Play/Classics/Chess", stars: 5 });
  const { change } = await member.change({ type: "RateGame", node: "/Play/Classics/Chess", stars: 2 });
  expect(await score()).toEqual({ ratings: 2, average: 3.5 });
  expect((await admin.get("/audit")).items[0].summary).toBe("Rated Chess 2 of 5");
  expect((await member.events({ type: "GameRated" })).length).toBe(2);

  await member.change({ type: "Undo", change });

  expect(await score()).toEqual({ ratings: 1, average: 5 });
});

test("its browser view is served at an address that holds its hash, to be cached for good", async () => {
  const { view } = (await admin.get("/kinds")).items.find(({ name }) => name === "game");

  const response = await fetch(site.url + view);

  expect([response.headers.get("cache-control"), await response.text()]).toEqual([
    "public, max-age=31536000, immutable",
    expect.stringContaining("export function mount"),
  ]);
  expect((await fetch(site.url + view.replace(/\w\.js$/, "-.js"))).status).toBe(404);
});

test("its kinds and commands can be drafted, previewed and published, with no code of its own", async () => {
  const commands = [
    create("game", "/Play/Classics/Go", { ref: "go", properties: { genre: "strategy" } }),
    { type: "RateGame", node: "$go", stars: 4 },
  ];
  const proposal = await admin.make({ type: "Propose", title: "A new game", commands });

  expect(await admin.names("/Play/Classics")).not.toContain("Go");
  expect(await admin.names("/Play/Classics", { proposal })).toContain("Go");
  await admin.change({ type: "PublishProposal", proposal });
  expect((await admin.events({ type: "GameRated" })).at(-1).subject).toBe(
    (await admin.node("/Play/Classics/Go")).id,
  );
});

test("without the editor its nodes stay readable and guarded, and the log replays", async () => {
  const before = await member.walk("/Play/Classics");

  await site.restart({ args: [], meanwhile: () => site.sysop("rebuild") });

  expect((await member.walk("/Play/Classics")).map(({ shape, ...node }) => node)).toEqual(
    before.map(({ shape, ...node }) => node),
  );
  expect(
    (await admin.get("/editors")).items.filter(({ state }) => state === "missing").map(({ appId }) => appId),
  ).toEqual([256, 300]);
  expect(await admin.outcome(set("/Play/Classics/Chess", { genre: "puzzle" }))).toBe("editor-missing");
  expect(await admin.outcome(rename("/Play/Vote", "Ballot"), remove("/Play/Ballot"))).toBe("ok");
  expect((await site.sysop("verify")).code).toBe(0);
});

test("a folder with a package.json is loaded by its exports", async () => {
  const home = join(folderOfEditors, "packaged");
  mkdirSync(home);
  writeFileSync(
    join(home, "package.json"),
    JSON.stringify({ name: "packaged", type: "module", exports: { import: "./main.js" } }),
  );
  writeFileSync(join(home, "main.js"), 'export { default } from "../poll.mjs";');

  await site.restart({ args: ["--editor", home] });

  expect((await admin.get("/kinds")).items.at(-1).name).toBe("poll");
});
