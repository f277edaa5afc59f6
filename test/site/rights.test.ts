import { beforeAll, describe, expect, test } from "vitest";
import {
  board,
  delegate,
  download,
  folder,
  link,
  makePrivate,
  move,
  page,
  post,
  room,
  say,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { found, leadsTo, listed, PUBLISH, read } from "./reader.ts";

const MARKER = "xyzzy";

let site, admin, guest;
beforeAll(async () => {
  site = await startSite();
  ({ admin, guest } = site);
});

/** Every answer that links lead to from the home page and the sitemap, by its address. */
async function crawl(session) {
  const answers = new Map();
  const addresses = new Set(["/site/", "/sitemap.xml", "/robots.txt", "/site/?q=plugh"]);
  for (const address of addresses) {
    const { text, location, headers } = await read(session, address);
    answers.set(address, `${[...headers].join()} ${text}`);
    const links = [location ?? "", ...found(text, /(?:href="|<loc>)([^"<]*)/g)];
    for (const url of links.map((one) => one.replace(site.url, ""))) {
      if (/^\/(site|go)\//.test(url)) addresses.add(url);
    }
  }
  return answers;
}

describe("a new site", () => {
  test("tells a guest how to get in, and its owner how to publish it", async () => {
    const { status, text } = await read(guest, "/site/");

    expect(status).toBe(404);
    expect(text).toContain('href="/sign-in?then=%2Fsite%2F"');
    expect(text).toContain("File › Make public");
  });

  test("lists on its home page the areas that are published by themselves", async () => {
    const grant = { type: "Delegate", node: "/Open", group: "everyone", level: "observer" };
    await admin.change(folder("/Open"), folder("/Shut"), grant);

    expect(listed((await read(guest, "/site/")).text)).toEqual(["Open"]);
    expect([await leadsTo(guest, "/site/Open"), await leadsTo(guest, "/site/Shut")]).toEqual([200, 404]);
  });
});

describe("a published site with a private area", () => {
  const hidden = `/${MARKER} area`;
  let member, island, secretPost;
  beforeAll(async () => {
    member = await site.member("member");
    await admin.change(
      PUBLISH,
      folder(hidden, { properties: { goWord: MARKER, description: `plugh ${MARKER}` } }),
      makePrivate(hidden),
      board(`${hidden}/Plans`),
      post(`${hidden}/Plans`, MARKER, `plugh ${MARKER}`),
      room(`${hidden}/Room`),
      say(`${hidden}/Room`, MARKER),
      download(`${hidden}/File`, { body: MARKER }),
      link(`${hidden}/Plans`, "/Open", { name: `${MARKER} link` }),
      board("/Open/Talk", { properties: { notes: MARKER } }),
      board(`/Open/Talk/${MARKER}`),
      makePrivate(`/Open/Talk/${MARKER}`),
      post("/Open/Talk", "Hello", "plugh", { ref: "hello" }),
      post("/Open/Talk", MARKER, MARKER, { replyTo: "$hello", ref: "aside" }),
      move("$aside", `/Open/Talk/${MARKER}`),
      page("/Open/Front", { body: `{{embed ${hidden}/Plans}}\n\n{{embed /Open/Talk}}\n\n{{embed /}}` }),
      board("/Teaser", { properties: { description: "Join to read" } }),
      post("/Teaser", "Inside", MARKER),
      { type: "Delegate", node: "/Teaser", group: "everyone", level: "viewer", private: true },
    );
    island = await admin.make(page(`${hidden}/Island`, { body: "For all to read" }));
    secretPost = await admin.make(post("/Teaser", "Also inside", MARKER));
    await admin.change({ type: "Delegate", node: island, group: "everyone", level: "observer" });
  });

  test("shows the marker to outsiders in no page, embed, feed, search or sitemap", async () => {
    const marked = (answers) =>
      [...answers].flatMap(([address, text]) => (text.includes(MARKER) ? address : []));
    const telling = [
      "/site/",
      "/sitemap.xml",
      "/site/?q=plugh",
      "/site/Open/Front",
      "/site/Open?format=jsonld",
    ];

    const feeds = { open: "/site/Open/Talk?format=atom", private: `/site/Open/Talk/${MARKER}?format=atom` };

    expect(marked(await crawl(admin))).toEqual(expect.arrayContaining([...telling, feeds.private]));
    for (const outsider of [guest, member]) {
      const answers = await crawl(outsider);
      expect([...answers.keys()]).toEqual(
        expect.arrayContaining([...telling, feeds.open, `/site/?node=${island}`]),
      );
      expect(marked(answers)).toEqual([]);
    }
  });

  test("answers for what is hidden exactly as for what is missing", async () => {
    const { id } = await admin.node(hidden);
    const answer = async (address) => {
      const { status, headers, text } = await read(member, address);
      return { status, text, headers: [...headers].filter(([name]) => name !== "date") };
    };
    const missing = await answer("/site/Missing");

    expect(missing.status).toBe(404);
    for (const address of [
      `/site${hidden}`,
      `/site${hidden}/Island`,
      `/site${hidden}/Plans?format=atom`,
      `/site${hidden}/File?file=body`,
      `/site/Open/${MARKER} link`,
      `/site/?node=${id}`,
      `/go/${MARKER}`,
      "/go/missing",
    ]) {
      expect(await answer(address), address).toEqual(missing);
    }
  });

  test("shows a viewer that a node is there, and nothing in it", async () => {
    const { text } = await read(guest, "/site/Teaser");

    expect(text).toContain("Join to read");
    expect(text).toContain("but not open it");
    expect(listed(text)).toEqual([]);
    expect(await leadsTo(guest, "/site/Teaser?format=atom")).toBe(404);
    expect(await leadsTo(guest, `/site/Teaser/[${secretPost}]?file=body`)).toBe(404);
    expect((await read(guest, `/site/Teaser/[${secretPost}]`)).text).not.toContain(MARKER);
    expect((await read(guest, "/sitemap.xml")).text).not.toContain("Teaser");
  });

  test("changes an ETag with content and rights, and not with what the reader cannot see", async () => {
    const tag = async (session) => (await read(session, "/site/Open/Front")).headers.get("etag");
    const statusWith = async (etag) =>
      (await read(member, "/site/Open/Front", { "If-None-Match": etag })).status;
    const tags = [await tag(guest), await tag(member)];

    await admin.change(post(`${hidden}/Plans`, "More plans"));
    expect(await statusWith(tags[1])).toBe(304);

    for (const command of [
      post("/Open/Talk", "In the embed"),
      delegate(hidden, "member", "observer"),
      delegate("/Open/Front", "member", "host"),
    ]) {
      await admin.change(command);
      expect(await statusWith(tags.at(-1))).toBe(200);
      tags.push(await tag(member));
    }
    expect(new Set(tags).size).toBe(5);
  });

  test("lets no shared cache keep a page", async () => {
    const { headers } = await read(admin, "/site/Open");

    expect(headers.get("cache-control")).toBe("private, no-cache");
    expect(headers.get("vary")).toBe("Accept, Authorization, Cookie");
  });

  test("takes an ended sign-in for a guest", async () => {
    const ended = await site.signIn("member");
    await ended.ok("POST", "/logout");

    expect((await read(ended, "/site/Open")).text).toBe((await read(guest, "/site/Open")).text);
  });
});
