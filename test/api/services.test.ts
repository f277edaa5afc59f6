import { createHash, randomBytes } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import {
  board,
  delegate,
  download,
  folder,
  page,
  post,
  remove,
  rename,
  room,
  say,
  set,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";

let site;
let admin;
let member;
let host;
let sysop;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await admin.change(folder("/Area"), board("/Area/Board"), room("/Area/Room"));
  [member, host, sysop] = [
    await site.member("member"),
    await site.member("host", { "/Area": "host" }),
    await site.member("sysop", { "/Area": "sysop" }),
  ];
});

const editorOf = (who, path) => who.get(`/nodes/${encodeURIComponent(path)}/editor`);

test("the editor's menus and pages grow with the caller's level", async () => {
  const [low, high] = [await editorOf(member, "/Area/Board"), await editorOf(sysop, "/Area/Board")];

  expect([low.appId, low.newMenu, low.pages.map(({ title }) => title)]).toEqual([
    2,
    [],
    ["General", "Context"],
  ]);
  expect(low.actions.map(({ name }) => name)).toEqual(["open", "copy", "link", "properties"]);
  expect(high.pages.map(({ title }) => title)).toEqual(["General", "Context", "Sysop"]);
  expect(high.newMenu.map(({ kind, dataSets }) => [kind, dataSets.map(({ name }) => name)])).toEqual([
    ["board", ["Public", "Friends and family"]],
  ]);
  const { description, goWord } = high.pages[0].schema.properties;
  expect([
    low.pages[0].schema.properties.description.readOnly,
    description.readOnly,
    goWord.readOnly,
  ]).toEqual([true, false, true]);
});

test("every entry of a New menu is a command that works", async () => {
  const { newMenu } = await editorOf(sysop, "/Area");

  expect(newMenu.map(({ kind }) => kind).slice(0, 5)).toEqual([
    "folder",
    "board",
    "room",
    "page",
    "download",
  ]);
  for (const { command } of newMenu) {
    expect(
      (await sysop.send("POST", "/changes", { json: { commands: [command], dryRun: true } })).status,
    ).toBe(200);
  }
});

test("messages form threads, whose lists show pins, edits and deletions", async () => {
  const first = await member.make(post("/Area/Board", "Hello", "First"));
  const second = await host.make(post("/Area/Board", "Hello", "Second"));
  const reply = await host.make(post("/Area/Board", "Re: Hello", "Reply", { replyTo: first }));
  const threads = async () =>
    (await member.all("/boards/%2FArea%2FBoard/threads")).map(({ id, messages }) => [id, messages]);
  expect(await threads()).toEqual([
    [first, 2],
    [second, 1],
  ]);
  expect((await member.node(reply)).properties.replyTo).toBe(first);
  expect((await member.node("/Area/Board/Hello[2]")).id).toBe(second);
  expect((await member.node((await member.node(second)).path)).id).toBe(second);

  await host.change(set(second, { pinned: true }));
  expect(await threads()).toEqual([
    [second, 1],
    [first, 2],
  ]);

  await member.change(rename(first, "Hi / there"), { type: "SetContent", node: first, body: "Edited" });
  expect(
    (await host.all(`/boards/%2FArea%2FBoard/threads/${first}`)).map(({ name, body }) => [name, body]),
  ).toEqual([
    ["Hi / there", "Edited"],
    ["Re: Hello", "Reply"],
  ]);
  await member.change(remove(first));
  expect((await member.all("/boards/%2FArea%2FBoard/threads")).map((thread) => thread.first.id)).toEqual([
    second,
    reply,
  ]);
});

test("a room lists its lines without the removed ones, and knows who is present", async () => {
  const lines = async (query) =>
    (await member.all("/rooms/%2FArea%2FRoom/lines", query)).map(
      ({ author, text }) => `${author.login}: ${text}`,
    );
  await member.change(say("/Area/Room", "one"), say("/Area/Room", "two"), say("/Area/Room", "three"));

  await host.change({ type: "RemoveLine", room: "/Area/Room", line: 2 });

  expect(await lines()).toEqual(["member: one", "member: three"]);
  expect(await lines({ newest: true, limit: 1 })).toEqual(["member: three", "member: one"]);

  await member.ok("PUT", "/rooms/%2FArea%2FRoom/presence");
  expect((await host.get("/rooms/%2FArea%2FRoom/presence")).items.map(({ login }) => login)).toEqual([
    "member",
  ]);
});

test("a download comes back byte for byte, with its size and checksum", async () => {
  const bytes = randomBytes(2_500_000);
  const upload = await sysop.ok("POST", "/content?name=game.zip", {
    body: bytes,
    headers: { "Content-Type": "application/zip" },
  });

  const id = await sysop.make(download("/Area/Game", { content: upload.id }));

  const { size, sha256 } = (await member.node(id)).content.body;
  expect([size, sha256]).toEqual([bytes.length, createHash("sha256").update(bytes).digest("hex")]);
  expect(
    Buffer.from(await (await member.fetch("GET", `/nodes/${id}/content`)).arrayBuffer()).equals(bytes),
  ).toBe(true);
});

test.each(["text/html", "image/svg+xml", "text/javascript"])(
  "an upload of %s is never served as active content",
  async (type) => {
    const name = encodeURIComponent('x"\r\nSet-Cookie: a=b.html');
    const upload = await sysop.ok("POST", `/content?name=${name}`, {
      body: "<script>alert(1)</script>",
      headers: { "Content-Type": type },
    });
    const id = await sysop.make(download(`/Area/${type.replace("/", " ")}`, { content: upload.id }));

    const { headers } = await member.send("GET", `/nodes/${id}/content`);

    expect(
      ["content-type", "content-security-policy", "x-content-type-options", "set-cookie"].map((header) =>
        headers.get(header),
      ),
    ).toEqual(["application/octet-stream", "default-src 'none'; sandbox", "nosniff", null]);
    expect(headers.get("content-disposition")).toMatch(/^attachment;/);
  },
);

test("content is not sent again to a caller who holds it, until it changes", async () => {
  const id = await admin.make(page("/Cached", { body: "First" }));
  const { headers } = await admin.send("GET", `/nodes/${id}/content`);
  const again = () =>
    admin.send("GET", `/nodes/${id}/content`, { headers: { "If-None-Match": headers.get("etag") } });

  expect(await again()).toMatchObject({ status: 304, body: "" });
  await admin.change({ type: "SetContent", node: id, body: "Second" });
  expect(await again()).toMatchObject({ status: 200, body: "Second" });
});

test("search finds words and their beginnings, whatever the case or accents, names first", async () => {
  await admin.change(
    folder("/Find"),
    page("/Find/Menu", { body: "The **crème brûlée** is good" }),
    folder("/Find/Crème fraîche"),
    folder("/Find/Łódź", { properties: { topics: ["Straßenbahn", "東京都"] } }),
    folder("/Crematorium"),
    folder("/Find/Cremona"),
    remove("/Find/Cremona"),
  );
  const find = async (q, under) =>
    (await member.all("/search", { q, under, limit: 1 })).map(({ name }) => name);

  expect(await find("CREM")).toEqual(["Crème fraîche", "Crematorium", "Menu"]);
  expect(await find("crem", "/Find")).toEqual(["Crème fraîche", "Menu"]);
  expect(await find("brulee, creme")).toEqual(["Menu"]);
  expect([await find("lodz STRASSEN"), await find("京都")]).toEqual([["Łódź"], ["Łódź"]]);
  expect([await find('" OR * NEAR('), await find("name")]).toEqual([[], []]);

  await admin.change(
    board("/Find/Board"),
    post("/Find/Board", "Cremation"),
    delegate("/Find/Board", "member", "viewer", { private: true }),
    rename("/Crematorium", "Chapel"),
    delegate("/Find/Menu", "member", "viewer", { private: true }),
  );
  expect([await find("crem"), await find("menu")]).toEqual([["Crème fraîche"], ["Menu"]]);
});
