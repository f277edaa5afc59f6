import { beforeAll, expect, test } from "vitest";
import { serveCommunity, visitorOf, write } from "../api/members/community.js";
import { found, read } from "./reader.ts";

let site, admin, ann, bob, cat, guest, open, inner, lobby;
beforeAll(async () => {
  ({ site, admin, ann, bob, cat, guest, open, inner, lobby } = await serveCommunity({
    limits: { bodyBytes: 100_000, memberUploadBytes: 50_000 },
  }));
});

const page = async (who, id, more = "") => (await visitorOf(who).open(`/site/?node=${id}${more}`)).text;
const typed = ({ text }) => found(text, /<textarea[^>]*>\n([^<]*)/g)[0];
const bodies = async (thread) =>
  (await admin.all(`/boards/${open}/threads/${thread}`)).map(({ body }) => body);

function withFile(fields, bytes, name) {
  const form = new FormData();
  for (const [key, value] of Object.entries(fields)) form.append(key, value);
  form.append("files", new Blob([bytes]), name);
  return form;
}

test("a form that is sent twice posts once, files and all, and the same words can be posted again later", async () => {
  const thread = await write(ann, open, "Start");
  const once = async () => found(await page(bob, thread), /name="once" value="([^"]*)/g)[0];
  const send = (key) =>
    visitorOf(bob).open(
      "/post/new",
      withFile({ replyTo: thread, body: "Me\r\ntoo", once: key }, "notes", "é.txt"),
    );
  const key = await once();
  const answers = await Promise.all([send(key), send(key)]);
  expect(answers.map(({ status }) => status)).toEqual([200, 200]);
  expect(answers[0].text).toContain("é.txt");
  expect(await bodies(thread)).toEqual(["Start", "Me\ntoo"]);
  await send(await once());
  expect(await bodies(thread)).toHaveLength(3);
});

test("a post that is refused says why, and keeps its text and its files", async () => {
  const thread = await write(ann, open, "Start");
  const reply = (who, body, bytes = "notes") =>
    visitorOf(who).open("/post/new", withFile({ replyTo: thread, body }, bytes, "notes.txt"));
  const words = "\n</textarea> & my words";
  const long = "x".repeat(100_001);

  const tooLong = await reply(bob, long);
  expect([tooLong.status, tooLong.fault, typed(tooLong) === long]).toEqual([
    413,
    expect.stringContaining("bodyBytes"),
    true,
  ]);
  const [upload] = found(tooLong.text, /name="upload" value="([^"]*)/g);
  expect(
    (await visitorOf(bob).open("/post/new", { replyTo: thread, body: "Shorter", upload })).text,
  ).toContain("notes.txt");

  const tooLarge = await reply(bob, words, "x".repeat(2_000_000));
  expect([tooLarge.fault, typed(tooLarge)]).toEqual([
    expect.stringMatching(/notes.txt.*memberUploadBytes/),
    words,
  ]);
  const signedOut = await reply({ server: site, token: "ended" }, words);
  expect([signedOut.status, typed(signedOut)]).toEqual([403, words]);
  expect(signedOut.text).toContain("Your sign-in has ended");

  await admin.change({ type: "SetProperties", node: thread, properties: { closed: true } });
  const closed = await reply(bob, words);
  expect([closed.fault, typed(closed)]).toEqual([expect.stringContaining("closed"), words]);
  await admin.change({ type: "MoveThread", thread, board: inner });
  const gone = await reply(bob, words);
  expect([gone.status, typed(gone)]).toEqual([404, words]);
});

test("posting too fast keeps the text", async () => {
  const quick = await site.member("quick");
  await quick.change(...Array.from({ length: 120 }, () => ({ type: "Say", room: lobby, text: "Hi" })));
  const answer = await visitorOf(quick).open("/post/new", { board: open, subject: "S", body: "My words" });
  expect([answer.status, typed(answer)]).toEqual([429, "My words"]);
});

test.each([
  "/post/new",
  "/post/edit",
  "/post/delete",
  "/say",
  "/follow",
  "/latest",
  "/notifications",
  "/post/preview",
])("another site cannot post to %s", async (path) => {
  const headers = { cookie: `sysop_sign_in=${ann.token}`, "Sec-Fetch-Site": "cross-site" };
  expect(
    (await fetch(site.url + path, { method: "POST", headers, body: "body=x", redirect: "manual" })).status,
  ).toBe(403);
});

test("no shared cache may keep a member's page", async () => {
  const thread = await write(ann, open, "Start");
  for (const path of [
    "/site/",
    "/latest",
    "/notifications",
    `/members/${ann.id}`,
    `/site/Open/[${thread}]`,
    "/site/Lobby",
  ]) {
    const { status, headers } = await read(ann, path);
    expect([path, status, headers.get("cache-control")]).toEqual([
      path,
      200,
      expect.stringContaining("private"),
    ]);
  }
});

test("an edited post says so, and by whom if not its author; pinning is no edit, and no edit is overwritten unseen", async () => {
  const id = await write(ann, open, "First *words*");
  const note = async () =>
    /class="edited".*?<\/small>/.exec(await page(guest, id))?.[0].replace(/^[^>]*>|<[^>]*>/g, "");
  await admin.change({ type: "SetProperties", node: id, properties: { pinned: true } });
  expect(await note()).toBeUndefined();

  const basis = (answer) => found(answer.text, /name="basis" value="([^"]*)/g)[0];
  const opened = await visitorOf(ann).open(`/post/edit?post=${id}`);
  await admin.change({ type: "SetContent", node: id, body: "Tidied *words*" });
  expect(await note()).toBe("· edited by Administrator");
  const clash = await visitorOf(ann).open("/post/edit", {
    post: id,
    body: "My *words*",
    basis: basis(opened),
  });
  expect([clash.status, typed(clash)]).toEqual([409, "My *words*"]);
  expect(clash.text).toContain("Tidied");
  expect(
    (await visitorOf(ann).open("/post/edit", { post: id, body: "My *words*", basis: basis(clash) })).text,
  ).toContain("My <em>words</em>");
  expect(await note()).toBe("· edited");

  expect((await visitorOf(bob).open("/post/delete", { post: id, board: open })).status).toBe(403);
  expect((await visitorOf(ann).open("/post/delete", { post: id, board: open })).path).toBe("/site/Open");
});

test("a member's Markdown stays text, endorses no link, loads nothing from elsewhere, and embeds nothing", async () => {
  const body =
    "<script>x</script> [a](https://a.example) https://b.example [c](javascript:x) ![d](https://d.example/p.png)\n\n{{embed /Lobby}}\n\n# Main\n\n```\n<b>\n```";
  const [post] = /<ol class="messages">.*<\/ol>/s.exec(await page(guest, await write(ann, open, body)));
  expect(post).not.toMatch(/<script|<img|href="javascript|class="embed"|<h1|id="main"/);
  expect(found(post, /<a href="https[^"]*" rel="([^"]*)/g)).toEqual(Array(3).fill("ugc nofollow"));
  expect(post).toContain("<code>&lt;b&gt;");
  expect(await page(guest, await write(ann, open, "*plain*", { format: undefined }))).toContain("*plain*");
});

test("a long thread has pages, and a post's address and the first unread post lead to the right one", async () => {
  const thread = await write(admin, open, "Post 0");
  const { results } = await admin.change(
    ...Array.from({ length: 44 }, (_, n) => ({
      type: "PostMessage",
      board: open,
      subject: "Re: A subject",
      body: `Post ${n + 1}`,
      replyTo: thread,
    })),
  );
  const range = (text) => [0, -1].map((at) => found(text, /Post (\d+)</g).at(at));
  expect(range(await page(cat, thread))).toEqual(["0", "19"]);
  const unread = await read(cat, `/post/unread?thread=${thread}`);
  expect(unread.location).toBe(`/site/?node=${results[19].id}#post-${results[19].id}`);

  await admin.change(
    { type: "DeleteNode", node: results[0].id },
    { type: "RenameNode", node: open, name: "Moved" },
  );
  expect(range(await page(guest, results[19].id))).toEqual(["0", "20"]);
  expect(range(await page(guest, thread, "&page=9"))).toEqual(["41", "44"]);
  await admin.change({ type: "RenameNode", node: open, name: "Open" });
});

test("a profile and the offered names show nobody whom the reader could not see anyway", async () => {
  const quiet = await site.member("quiet");
  await admin.change({ type: "Delegate", node: inner, account: "quiet", level: "user" });
  await write(quiet, inner, "Inner words");
  const status = async (who) => (await read(who, `/members/${quiet.id}`)).status;
  expect([await status(guest), await status(bob), await status(ann)]).toEqual([404, 404, 200]);
  const names = async (who, place) => (await read(who, `/post/names?place=${place}&q=qui`)).text;
  expect(await names(ann, inner)).toContain('"quiet"');
  expect(await names(ann, open)).not.toContain("quiet");
  expect(await names(bob, inner)).not.toContain("quiet");
});

test("times are in the zone that a member has chosen", async () => {
  const date = "2020-01-15T23:30:00Z";
  const id = await admin.make({
    type: "ImportMessage",
    board: open,
    subject: "Old",
    body: "b",
    author: "A",
    date,
  });
  expect(await cat.outcome({ type: "SetProfile", account: "cat", timeZone: "Mars/Olympus" })).toBe("invalid");
  await cat.change({ type: "SetProfile", account: "cat", timeZone: "Asia/Tokyo" });
  expect(await page(cat, id)).toContain(">16 Jan 2020, 08:30<");
  expect(await page(guest, id)).toContain(">15 Jan 2020, 23:30 UTC<");
});

test("imported mail has its long quotations folded, and its addresses hidden from guests everywhere", async () => {
  const body = `Zebra. Write to someone@mail.example\nOn Monday, Other <other at list.example> wrote:\n${"> quoted\n".repeat(30)}Look at example.com`;
  const id = await admin.make({
    type: "ImportMessage",
    board: open,
    subject: "Mail",
    body,
    author: "writer@mail.example",
  });
  const { authorId } = await admin.node(id);
  expect(await page(bob, id)).toContain("someone@mail.example");
  expect(await page(guest, id)).toMatch(/<details class="quotation">.*Look at example.com/s);
  for (const path of [
    `/site/?node=${id}`,
    `/site/?node=${id}&format=jsonld`,
    "/site/Open?format=atom",
    "/site/Open",
    "/site/?q=zebra",
    "/latest",
    `/members/${authorId}`,
  ]) {
    const { status, text } = await visitorOf(guest).open(path);
    expect([path, status, /mail\.example|list\.example/.test(text)]).toEqual([path, 200, false]);
  }
});

test("in a closed thread, a member is offered neither Edit nor Rename on their own post", async () => {
  const thread = await write(ann, open, "Hello");
  const edits = async (who) =>
    (await who.get(`/nodes/${thread}/editor`)).actions.filter(
      ({ name }) => name === "edit" || name === "rename",
    );
  expect(await edits(ann)).toHaveLength(2);

  await admin.change({ type: "SetProperties", node: thread, properties: { closed: true } });

  expect(await edits(ann)).toEqual([]);
  expect(await edits(admin)).toHaveLength(2);
});
