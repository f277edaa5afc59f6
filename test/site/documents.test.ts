import { once } from "node:events";
import { get } from "node:http";
import { beforeAll, expect, test } from "vitest";
import { board, folder, link, page, post, rename } from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { elements, jsonLd, leadsTo, PUBLISH, parseXml, read, texts } from "./reader.ts";

let site, admin, guest, first, reply;
beforeAll(async () => {
  site = await startSite();
  ({ admin, guest } = site);
  await admin.change(
    PUBLISH,
    board("/Q&A", { properties: { description: "Ask <anything>" } }),
    page("/Rules", { body: "Be **kind**.", properties: { topics: ["conduct"], language: "en" } }),
    link("/Rules", "/Q&A"),
  );
  first = await admin.make(post("/Q&A", "Is 1 < 2?", "<b>Really</b> ]]> \u001b[0m"));
  reply = await admin.make(post("/Q&A", "Re: Is 1 < 2?", "Yes.", { replyTo: first }));
});

test("a board's feed is Atom, newest first, whatever characters a message holds", async () => {
  const { text, headers } = await read(guest, "/site/Q%26A?format=atom");
  const feed = parseXml(text);
  const written = await Promise.all([reply, first].map((id) => admin.node(id)));

  expect(headers.get("content-type")).toBe("application/atom+xml; charset=utf-8");
  expect([feed.uri, feed.name]).toEqual(["http://www.w3.org/2005/Atom", "feed"]);
  expect(["title", "subtitle", "updated"].flatMap((name) => texts(feed, name))).toEqual([
    "Q&A",
    "Ask <anything>",
    written[0].updatedAt,
  ]);
  expect(texts(feed, "entry", "title")).toEqual(["Re: Is 1 < 2?", "Is 1 < 2?"]);
  expect(texts(feed, "entry", "author", "name")).toEqual(written.map((node) => node.createdByName));
  expect(texts(feed, "entry", "published")).toEqual(written.map((node) => node.createdAt));
  expect(texts(feed, "entry", "content")).toEqual([
    "<pre>Yes.</pre>",
    "<pre>&lt;b&gt;Really&lt;/b&gt; ]]&gt; \uFFFD[0m</pre>",
  ]);
  for (const { attributes } of elements(feed, "entry", "link")) {
    expect(await leadsTo(guest, attributes.href.value)).toBe(200);
  }
  expect(await leadsTo(guest, "/site/Rules?format=atom")).toBe(404);
});

test("a feed's entries keep their ids when the board is renamed", async () => {
  const ids = async (name) =>
    texts(parseXml((await read(guest, `/site/${name}?format=atom`)).text), "entry", "id");
  const before = await ids("Q%26A");
  await admin.change(rename("/Q&A", "Answers"));
  const after = await ids("Answers");
  await admin.change(rename("/Answers", "Q&A"));

  expect(before).toEqual([reply, first].map((id) => `${site.url}/site/?node=${id}`));
  expect(after).toEqual(before);
});

test("a page's address gives JSON-LD on request", async () => {
  const { id, createdAt, updatedAt } = await admin.node("/Rules");

  expect(await jsonLd(guest, "/site/Rules")).toEqual({
    "@context": "https://schema.org",
    "@id": `${site.url}/site/Rules`,
    "@type": "Article",
    identifier: id,
    url: `${site.url}/site/Rules`,
    sameAs: `${site.url}/site/?node=${id}`,
    name: "Rules",
    inLanguage: "en",
    keywords: ["conduct"],
    dateCreated: createdAt,
    dateModified: updatedAt,
    isPartOf: { "@id": `${site.url}/site/`, name: "Home" },
    text: "<p>Be <strong>kind</strong>.</p>\n",
    encodingFormat: "text/html",
  });
  expect((await jsonLd(guest, `/site/Q%26A/[${first}]`)).comment.map(({ text }) => text)).toEqual(["Yes."]);
  expect((await jsonLd(guest, "/site/Missing")).code).toBe("not-found");
});

test("a Host header that is no host is refused, not written into addresses", async () => {
  const statusWith = async (host) => {
    const [response] = await once(get(`${site.url}/sitemap.xml`, { headers: { host } }), "response");
    return response.resume().statusCode;
  };

  expect(await statusWith("forum.example:8443")).toBe(200);
  expect(await statusWith('forum.example/"><x')).toBe(400);
  expect((await read(guest, "/robots.txt", { "X-Forwarded-Host": "other.example" })).text).toContain(
    `Sitemap: ${site.url}/sitemap.xml\n`,
  );
});

test("the sitemap lists pages and threads, and in a large site becomes an index of parts", async () => {
  const small = parseXml((await read(guest, "/sitemap.xml")).text);
  const few = ["", "Q%26A", "Rules", `Q%26A/%5B${first}%5D`];
  expect([small.uri, small.name]).toEqual(["http://www.sitemaps.org/schemas/sitemap/0.9", "urlset"]);
  expect(texts(small, "url", "loc")).toEqual(few.map((path) => `${site.url}/site/${path}`));

  const many = Array.from({ length: 5100 }, (_, index) => `F${index}`);
  for (const half of [many.slice(0, 2500), many.slice(2500)]) {
    await admin.change(...half.map((name) => folder(`/${name}`)));
  }
  const index = texts(parseXml((await read(guest, "/sitemap.xml")).text), "sitemap", "loc");
  const parts = await Promise.all(index.map(async (url) => parseXml((await read(guest, url)).text)));

  expect(index).toHaveLength(2);
  expect(parts.flatMap((part) => texts(part, "url", "loc"))).toEqual(
    [...few, ...many].map((path) => `${site.url}/site/${path}`),
  );
  expect(await leadsTo(guest, "/sitemap.xml?part=3")).toBe(404);
});
