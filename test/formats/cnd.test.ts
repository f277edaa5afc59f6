import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { create, move, remove, set } from "../support/commands.js";
import { sample } from "../support/samples.ts";
import { startSite } from "../support/site.ts";
import { counts, importFile, placesUnder, tryImport } from "./transfer.ts";

let site;
let admin;
beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
});

const TYPES = `<shop = 'https://example.org/shop'>
/* A subtype may come first. */
[shop:product] > shop:thing, mix:title ORD
  - shop:price (DECIMAL) = '-1' m a < '[-1,100]'
  - 'shop:tags' (string) * COPY // short forms
  + details (shop:thing) man
  + * (shop:part) = shop:part sns
<other = "urn:other">
[shop:thing] {vendor's own} - * (undefined)
[shop:part]
[nt:base] abstract`;

const node = (path, type, fields) =>
  create("content", path, { properties: { "jcr:primaryType": type }, ...fields });
const refusal = async (...commands) =>
  (await admin.send("POST", "/changes", { json: { commands } })).body.detail;

test("types are defined once, by administrators only", async () => {
  const sysop = await site.member("sysop", { "/": "sysop" });
  expect((await tryImport(sysop, TYPES)).status).toBe(403);

  const [first, second] = [await importFile(admin, TYPES), await importFile(admin, TYPES)];

  expect([first.format, counts(first), counts(second)]).toEqual(["cnd", [3, 0, 0], [0, 0, 3]]);
  await admin.change(node("/Modem", "shop:product"), node("/Modem/details", "shop:thing"));
  expect((await admin.node("/Modem")).properties["shop:price"]).toEqual({ type: "Decimal", value: "-1" });
});

test("child-node definitions hold for every way of changing what a node holds", async () => {
  const part = await admin.make(node("/Modem/cable", "shop:part"));
  await admin.change(node("/Modem/cable", "shop:part"), node("/Loose", "nt:unstructured"));

  expect(await refusal(node("/Bare", "shop:product"))).toContain('must have a child called "details"');
  expect(await refusal(node("/Modem/box", "shop:thing"))).toContain("to be a shop:part");
  expect(await refusal(node("/Modem/details", "shop:thing"))).toContain("only one child");
  expect(await refusal(move("/Loose", "/Modem"))).toContain("to be a shop:part");
  expect(await refusal(move("/Loose", part))).toContain("may have no child");
  expect(await refusal(set(part, { "jcr:primaryType": "shop:thing" }))).toContain("to be a shop:part");
  for (const away of [remove("/Modem/details"), move("/Modem/details", "/")])
    expect(await refusal(away)).toContain("must have a child");
  expect(await refusal({ type: "DefineNodeType", name: "shop:product", open: true, children: [] })).toContain(
    "would break",
  );
  expect(await admin.outcome(remove("/Modem"))).toBe("ok");
});

test.each([
  ["[a:b]\n - x (STRING", /line 2.*"\)".*the file ends/],
  ["[a:b]\n - x (COLOUR)", /unknown type "COLOUR"/],
  ["[a:b] > a:missing", /"a:missing" is neither/],
  ["[a:b] > a:c\n[a:c] > a:b", /inherits from itself/],
  ["[a:b]\n\n - x = 'open", /line 3.*never closed/],
  ["[a:b] mandatry", /"mandatry"/],
])("%j is refused with its place and cause", async (text, detail) => {
  expect((await tryImport(admin, text)).detail).toMatch(detail);
});

const real = sample("jcr/cnd/builtin_nodetypes.cnd");
test.runIf(real)("a real repository's 55 definitions are defined or passed over", async () => {
  const { created, passedOver } = await importFile(admin, readFileSync(real));

  expect(created + passedOver["the standard's own types"]).toBe(55);
});

const ARTICLES = `[news:body] - text (string)
[news:meta] + tags (nt:unstructured) = nt:unstructured autocreated
[news:article]
  + body (news:body) mandatory
  + meta (news:meta) = news:meta mandatory autocreated
[news:rated] mixin + votes = nt:unstructured autocreated
[news:loop] + next = news:loop autocreated`;

test("autocreated children come with their parent or its new mixin, once, and go with an undo", async () => {
  await importFile(admin, ARTICLES);

  const made = await admin.change(node("/Story", "news:article"), node("/Story/body", "news:body"));
  const rated = await admin.change(set("/Story", { "jcr:mixinTypes": ["news:rated"] }));
  await admin.change({ type: "CopyNode", node: "/Story", parent: "/", name: "Copy" });

  const whole = ["meta", "meta > tags", "body", "votes"];
  for (const path of ["/Story", "/Copy"])
    expect((await placesUnder(admin, path)).sort()).toEqual(whole.sort());
  expect(made.results).toHaveLength(2);
  await admin.change({ type: "Undo", change: rated.change });
  expect(await placesUnder(admin, "/Story")).not.toContain("votes");
  expect(await refusal(node("/Loop", "news:loop"))).toMatch(/treeDepth|deep/);
});

test("a published proposal makes an autocreated child once", async () => {
  const commands = [node("/Suggested", "news:meta")];
  const { results } = await admin.change({ type: "Propose", title: "Tags", commands });

  await admin.change({ type: "PublishProposal", proposal: results[0].id });

  expect(await placesUnder(admin, "/Suggested")).toEqual(["tags"]);
});

test("an import is refused for a mandatory child that its file lacks, however far down the child comes", async () => {
  const filler = Array.from({ length: 600 }, (_, at) => `<n${at}/>`).join("");
  const article = (last) =>
    `<top xmlns:jcr="http://www.jcp.org/jcr/1.0">\n<story jcr:primaryType="news:article"><meta jcr:primaryType="news:meta"><tags>${filler}</tags></meta>${last}</story></top>`;
  const head = await admin.head();

  expect((await tryImport(admin, article(""), "/News")).detail).toBe(
    'At line 2: By its type, /News/top/story must have a child called "body".',
  );
  expect(await admin.head()).toBe(head);
  expect((await importFile(admin, article('<body jcr:primaryType="news:body"/>'), "/News")).created).toBe(
    605,
  );
});
