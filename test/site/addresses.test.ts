import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { cleanName } from "../../domain/tree/names.ts";
import { formatStep } from "../../domain/tree/paths.ts";
import { stepsIn, urlOf } from "../../site/addresses.ts";
import {
  board,
  delegate,
  folder,
  link,
  makePrivate,
  move,
  page,
  post,
  remove,
  rename,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { found, jsonLd, leadsTo, PUBLISH, read } from "./reader.ts";

let site, admin, guest;
beforeAll(async () => {
  site = await startSite();
  ({ admin, guest } = site);
  await admin.change(PUBLISH);
});

describe("a node's address", () => {
  test("any path comes back from its address, after a browser has parsed that", () => {
    const pieces = fc.oneof(
      fc.constantFrom(..."/\\[]%?#&+. 12-é日😀"),
      fc.constantFrom("[2]", "[1-1-5]", "%2e"),
    );
    const name = fc
      .string({ unit: pieces, maxLength: 6 })
      .map(cleanName)
      .filter((clean) => typeof clean === "string");
    const step = fc.oneof(
      fc.record({ name, index: fc.integer({ min: 1, max: 3 }) }),
      fc.constant({ id: "2-1-7" }),
    );
    const comesBack = (steps) => {
      const path = `/${steps.map(formatStep).join("/")}`;
      const { pathname } = new URL(urlOf({ id: "1-1-9", path }), "http://localhost");
      expect(stepsIn(pathname.slice("/site/".length))).toEqual(steps);
    };
    fc.assert(fc.property(fc.array(step, { minLength: 1, maxLength: 3 }), comesBack), {
      seed: 7,
      numRuns: 3000,
    });
  });

  test("a listing's links open nodes with awkward names", async () => {
    const names = [
      "AC/DC",
      "Films [1927]",
      "[draft] a\\b",
      "100%",
      "Why? #1",
      "Ünï 日本語",
      "sitemap.xml",
      "%2e%2e",
    ];
    await admin.change(folder("/Names"), ...names.map((name) => page("/Names/x", { name })));

    const urls = (await jsonLd(guest, "/site/Names")).hasPart.map((part) => part["@id"]);
    const pages = await Promise.all(urls.map((url) => read(guest, url)));

    expect(pages.flatMap(({ text }) => found(text, /<h1[^>]*>([^<]*)/g))).toEqual(names);
    expect(urls[0]).toBe(`${site.url}/site/Names/AC%2FDC`);
  });

  test("a path too long for an address gives way to the id", async () => {
    const path = `/${"語".repeat(255)}`;
    const id = await admin.make(page(path));

    expect(await leadsTo(guest, `/site${path}`)).toBe(`/site/?node=${id}`);
    expect(await leadsTo(guest, `/site/?node=${id}`)).toBe(200);
  });

  test("every other way to a node redirects to its one address", async () => {
    const id = await admin.make(folder("/Games", { properties: { goWord: "Play" } }));
    await admin.change(page("/Games/Chess"), folder("/Hall"), link("/Games", "/Hall"));
    const ways = ["/site/games", "/site/Games/", "/site/Hall/Games", `/site/?node=${id}`, "/go/pLAY"];

    for (const way of ways) expect(await leadsTo(guest, way), way).toBe("/site/Games");
    expect(await leadsTo(guest, "/site/Hall/Games/Chess")).toBe("/site/Games/Chess");
    expect(await leadsTo(guest, "/site")).toBe("/site/");
    expect(await leadsTo(guest, "/site/Games?utm_source=mail")).toBe(200);
  });

  test.each([
    ["/site/%E0%A4%A", "starts no valid escape"],
    ["/go/%zz", "starts no valid escape"],
    ["/site/?cursor=nonsense", "The cursor is not one"],
    ["/site/?format=pdf", "The formats are html, jsonld, atom."],
    ["/site/?node=1&node=2", "more than once"],
  ])("%s gets a page that names the fault", async (address, cause) => {
    const { status, headers, text } = await read(guest, address);

    expect([status, headers.get("content-type")]).toEqual([400, "text/html; charset=utf-8"]);
    expect(text).toContain(cause);
  });
});

describe("an old address", () => {
  test("follows a node through renames and moves, its own and its ancestors'", async () => {
    await admin.change(folder("/A"), folder("/A/B"), page("/A/B/C"), folder("/Z"));
    await admin.change(rename("/A/B/C", "C2"));
    await admin.change(rename("/A", "A2"));
    await admin.change(move("/A2/B", "/Z"), rename("/Z/B", "B2"));
    await admin.change(remove("/A2"));

    for (const old of ["A/B/C", "a/b/c2", "A2/B/C2"]) {
      expect(await leadsTo(guest, `/site/${old}`), old).toBe("/site/Z/B2/C2");
    }
    expect(await leadsTo(guest, "/site/A2")).toBe(404);
    // Each of these names was right once, but never together.
    expect(await leadsTo(guest, "/site/A2/B/C")).toBe(404);
  });

  test("keeps a feed's query, and is not cached, since a rename can be undone", async () => {
    await admin.change(board("/News"));
    await admin.change(rename("/News", "Olds"));

    const { status, location, headers } = await read(guest, "/site/News?format=atom");

    expect([status, location, headers.get("cache-control")]).toEqual([
      301,
      "/site/Olds?format=atom",
      "no-store",
    ]);
  });

  test("gives way to a new node of that name, and still finds what was under the old one", async () => {
    await admin.change(folder("/Year"), page("/Year/Minutes"));
    await admin.change(rename("/Year", "Last year"), folder("/Year"));

    expect(await leadsTo(guest, "/site/Year")).toBe(200);
    expect(await leadsTo(guest, "/site/Year/Minutes")).toBe("/site/Last%20year/Minutes");
  });

  test("follows a message to another board", async () => {
    await admin.change(board("/Here"), board("/There"));
    const id = await admin.make(post("/Here", "Misplaced"));
    await admin.change(move(id, "/There"));

    expect(await leadsTo(guest, `/site/Here/%5B${id}%5D`)).toBe(`/site/There/%5B${id}%5D`);
  });

  test("leads only those on who may see the new place", async () => {
    await admin.change(page("/Notice"), folder("/Vault"), makePrivate("/Vault"));
    await admin.change(move("/Notice", "/Vault"));

    expect(await leadsTo(guest, "/site/Notice")).toBe(404);
    expect(await leadsTo(admin, "/site/Notice")).toBe("/site/Vault/Notice");
  });

  test("does not confirm a name from a place that the reader could not see", async () => {
    const insider = await site.member("insider");
    await admin.change(folder("/Lab"), delegate("/Lab", "insider", "observer", { private: true }));
    await admin.change(page("/Lab/Launch"), page("/Codename"), makePrivate("/Codename"));
    await admin.change(move("/Lab/Launch", "/"), rename("/Codename", "Product"));
    await admin.change({ type: "SetToken", node: "/Product", token: null, private: false });
    await admin.change(page("/Fleeting"), rename("/Fleeting", "Lasting"));

    for (const old of ["Lab/Launch", "Codename", "Fleeting"]) {
      expect(await leadsTo(guest, `/site/${old}`), old).toBe(404);
    }
    expect(await leadsTo(insider, "/site/Lab/Launch")).toBe("/site/Launch");
    expect(await leadsTo(admin, "/site/Codename")).toBe("/site/Product");
  });

  test("that could be read in billions of ways is still answered", async () => {
    const depth = 12;
    await admin.change(...Array.from({ length: depth }, (_, level) => folder("/x".repeat(level + 1))));
    const paths = Array.from({ length: depth }, (_, level) => "/x".repeat(level + 1));
    const thereAndBack = paths.flatMap((path) => [rename(path, "y"), rename(`${path.slice(0, -1)}y`, "x")]);
    for (let round = 0; round < 10; round += 1) await admin.change(...thereAndBack);

    expect(await leadsTo(guest, `/site${"/x".repeat(depth)}/missing`)).toBe(404);
  });
});
