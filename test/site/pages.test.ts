import { beforeAll, describe, expect, test } from "vitest";
import { renderMarkdown } from "../../editors/page/markdown.ts";
import { board, download, folder, page, post, remove, rename, room, say, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { found, leadsTo, listed, PUBLISH, parts, read } from "./reader.ts";

const numbered = (word, count) => Array.from({ length: count }, (_, index) => `${word} ${index + 1}`);
const bodies = (text) => found(text, /class="plain"[^>]*>([^<]*)/g);

let admin, guest;
beforeAll(async () => {
  ({ admin, guest } = await startSite());
  await admin.change(PUBLISH);
});

test("members' words stay text wherever they show", async () => {
  const words = `"'><b id=x>&amp;`;
  const properties = { description: words, category: words, topics: [words], language: words, icon: words };
  await admin.change(
    set("/", { siteName: words }),
    folder("/Text", { name: words, properties, ref: "top" }),
    board("/Talk", { parent: "$top", name: `b${words}`, ref: "board" }),
    post("$board", words, `${words} https://example.org/?a="onclick=x`),
    room("/Room", { parent: "$top", properties: { topic: words }, ref: "room" }),
    say("$room", words),
    page("/Page", { parent: "$top", body: `${words}\n\n[link](javascript:alert(1))\n\n{{embed ${words}}}` }),
    download("/File", { parent: "$top", body: "x", properties: { release: words } }),
  );
  const urls = found((await read(admin, "/sitemap.xml")).text, /<loc>([^<]*)/g);

  expect(urls).toHaveLength(7);
  for (const url of [...urls, `/site/?q=${encodeURIComponent(words)}`]) {
    const { text } = await read(admin, url);
    expect(text, url).toContain("&quot;&#39;&gt;&lt;b id=x&gt;&amp;amp;");
    expect(text, url).not.toMatch(/<b id=x|"onclick|href="javascript/);
  }
});

test("a download's file comes from the site, as an attachment", async () => {
  const upload = await admin.ok("POST", "/content", { body: "ATZ" });
  await admin.change(download("/codes.txt"), { type: "SetContent", node: "/codes.txt", content: upload.id });

  const [url] = found((await read(guest, "/site/codes.txt")).text, /class="file" href="([^"]*)/g);
  const { text, headers } = await read(guest, url);

  expect([text, headers.get("content-disposition")]).toEqual(["ATZ", "attachment; filename=codes.txt"]);
  expect(await leadsTo(guest, "/site/codes.txt?file=constructor")).toBe(404);
});

test("an imported message shows its author, date and attachment, and not the author's address", async () => {
  const upload = await admin.ok("POST", "/content?name=score.txt", { body: "1-0" });
  await admin.change(board("/Archive"));
  const id = await admin.make({
    type: "ImportMessage",
    board: "/Archive",
    subject: "Result",
    body: "Attached.",
    author: "List Owner",
    address: "owner@example.org",
    date: "1995-08-24T09:30:00Z",
    attachments: [upload.id],
  });
  const url = `/site/Archive/[${id}]`;

  for (const address of [url, `${url}?format=jsonld`, "/site/Archive", "/site/Archive?format=atom"]) {
    const { text } = await read(guest, address);
    expect(text, address).not.toContain("owner@");
    expect(text, address).toMatch(/List Owner[\s\S]*1995-08-24T09:30/);
  }
  const files = found((await read(guest, url)).text, /class="file" href="([^"]*)/g);
  expect(files).toHaveLength(1);
  expect((await read(guest, files[0])).text).toBe("1-0");
  expect(await leadsTo(guest, `${url}?file=author`)).toBe(404);
});

test("a search puts the holder of the go word first", async () => {
  await admin.change(page("/Zither tuning"), page("/Strings", { properties: { goWord: "zither" } }));

  expect(listed((await read(guest, "/site/?q=Zither")).text)).toEqual(["Strings", "Zither tuning"]);
});

describe("a long listing comes in parts, with everything once", () => {
  test("a folder", async () => {
    const names = numbered("Page", 120);
    await admin.change(folder("/Many"), ...names.map((name) => page(`/Many/${name}`)));

    const all = await parts(guest, "/site/Many");

    expect(all.map(listed)).toEqual([names.slice(0, 50), names.slice(50, 100), names.slice(100)]);
    expect((await read(guest, "/site/Many/Page%20120")).text).toMatch(/Page%20120" aria-current="page"><svg/);
  });

  test("a board's threads, and the boards within it", async () => {
    const [boards, subjects] = [numbered("Board", 110), numbered("Thread", 60)];
    await admin.change(
      board("/Busy"),
      ...boards.map((name) => board(`/Busy/${name}`)),
      ...subjects.map((subject) => post("/Busy", subject)),
    );

    const all = await parts(guest, "/site/Busy");
    const more = await parts(guest, found(all[0], /href="([^"]*)">More boards/g)[0]);

    expect(all.flatMap(listed)).toEqual([...boards.slice(0, 50), ...subjects.toReversed()]);
    expect(more.flatMap(listed)).toEqual(boards.slice(50));
  });

  test("a thread, also from a reply, and once its first message is gone", async () => {
    const replies = numbered("Reply", 60);
    await admin.change(board("/Long"));
    const first = await admin.make(post("/Long", "Start", "Opening"));
    const { results } = await admin.change(
      ...replies.map((body) => post("/Long", "Re: Start", body, { replyTo: first })),
    );
    const from = async (id) => (await parts(guest, `/site/Long/[${id}]`)).flatMap(bodies);

    expect(await from(first)).toEqual(["Opening", ...replies]);
    expect(await from(results[57].id)).toEqual(replies.slice(39));
    await admin.change(remove(first));
    expect(await from(results[0].id)).toEqual(replies);
  });

  test("a room, from its latest lines back", async () => {
    const lines = numbered("Line", 60);
    await admin.change(room("/Lobby"), ...lines.map((line) => say("/Lobby", line)));

    expect((await parts(guest, "/site/Lobby")).map(bodies)).toEqual([lines.slice(10), lines.slice(0, 10)]);
  });
});

describe("an embed", () => {
  test("shows a board's latest threads, by path, id or go word, and outlasts a rename", async () => {
    const id = await admin.make(board("/News", { properties: { goWord: "news" } }));
    const body = `Latest:\n{{embed /News limit=2}}\n\n{{embed ${id} limit=1}}\n\n{{embed news}}`;
    await admin.change(...numbered("Item", 6).map((subject) => post(id, subject)), page("/Front", { body }));
    await admin.change(rename(id, "Bulletin"));

    const embeds = (await read(guest, "/site/Front")).text.split('class="embed"').slice(1);

    expect(embeds.map(listed)).toEqual([
      ["Item 6", "Item 5"],
      ["Item 6"],
      ["Item 6", "Item 5", "Item 4", "Item 3", "Item 2"],
    ]);
  });

  test("goes one level deep, twelve to a page, and stays text in code", async () => {
    await admin.change(
      page("/Mirror", { body: `    {{embed /Mirror}}\n\n${"{{embed /Mirror}}\n".repeat(20)}` }),
    );

    const { text } = await read(guest, "/site/Mirror");

    expect(text.match(/class="embed"/g)).toHaveLength(12);
    expect(text).toContain("<code>{{embed /Mirror}}");
  });

  test("of a long page shows its beginning", async () => {
    const body = `Beginning\n\n${"Middle\n\n".repeat(2000)}Ending`;
    await admin.change(page("/Saga", { body }), page("/Digest", { body: "{{embed /Saga}}" }));

    const { text } = await read(guest, "/site/Digest");

    expect(found(text, /(Beginning|Ending|Read on)/g)).toEqual(["Beginning", "Read on"]);
  });

  test("that leads nowhere is pointed out to sysops alone", async () => {
    await admin.change(page("/Broken", { body: "{{embed /Nowhere}}" }));

    expect((await read(admin, "/site/Broken")).text).toContain("nothing that you may open at /Nowhere");
    expect((await read(guest, "/site/Broken")).text).not.toContain("Nowhere");
  });

  test("is a placeholder in a preview", () => {
    expect(renderMarkdown("{{embed /<A> limit=3}}")).toBe(
      '<p class="embed"><em>Embedded here: /&lt;A&gt;</em></p>\n',
    );
  });
});
