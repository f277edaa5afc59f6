import { beforeAll, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { board, folder, link, makePrivate, page, post } from "../support/commands.js";
import { serveDesk } from "../support/served-desk.ts";
import {
  counts,
  exportFile,
  freshPath,
  importFile,
  nodesUnder,
  placesUnder,
  treeUnder,
  tryImport,
} from "./transfer.ts";

let site;
let admin;

beforeAll(async () => {
  site = await serveDesk();
  ({ admin } = site);
});

const file = (...nodes) => `{"format":"sysop-desk","version":1,"nodes":[\n${nodes.join(",\n")}\n]}`;
const TOP = '{"key":"top","kind":"folder","name":"Top"}';

test("a file of version 1 is read for ever, however its JSON is laid out", async () => {
  const into = freshPath();
  const message = { messageId: "1@example.org", author: "A member", date: "2001-02-03T04:05:06.000Z" };
  const nodes = [
    { key: "top", kind: "folder", name: "Top", properties: { description: "All" } },
    { key: "l", parent: "top", kind: "link", name: "Short cut", target: "b" },
    { key: "b", parent: "top", kind: "board", name: "News" },
    { key: "m", parent: "b", kind: "message", name: "Hello", message, body: 'A "}" and a \\' },
    {
      key: "d",
      parent: "top",
      kind: "download",
      name: "File",
      file: { mediaType: "text/plain", base64: "SGk=" },
    },
  ];

  await importFile(admin, JSON.stringify({ nodes, version: 1, format: "sysop-desk" }, null, "\t"), into);

  expect(await placesUnder(admin, into)).toEqual(["Short cut", "News", "News > Hello", "File"]);
  expect((await admin.node(into)).properties).toEqual({ description: "All" });
  expect(await admin.get(`/nodes/${(await admin.node(`${into}/File`)).id}/content`)).toBe("Hi");
});

test("on another site, go words and links that lead outside come along; beside the origin, go words do not", async () => {
  const other = (await serveDesk()).admin;
  const rules = page("/Area/Rules", { body: "Be kind.", properties: { goWord: "rules" } });
  await admin.change(folder("/Outside"), folder("/Area"), rules, link("/Outside", "/Area"));
  await other.change(folder("/Filler"), folder("/Outside"));
  const bytes = await exportFile(admin, "/Area", "json");

  expect((await importFile(other, bytes, "/Area")).warnings).toEqual([]);
  expect((await other.get("/go/rules")).path).toBe("/Area/Rules");
  expect((await other.node("/Area/Outside")).target).toBe((await other.node("/Outside")).id);
  expect((await importFile(admin, bytes, freshPath())).warnings).toEqual([
    'Line 3: another node has the goWord "rules", so it is left out.',
  ]);
});

test("an import puts back a body that has changed since", async () => {
  const top = freshPath();
  await admin.change(folder(top), page(`${top}/Rules`, { body: "Old" }));
  const [bytes, before] = [
    await exportFile(admin, top, "json"),
    await treeUnder(admin, top, { withContent: true }),
  ];
  await admin.change({ type: "SetContent", node: `${top}/Rules`, body: "New" });

  expect(counts(await importFile(admin, bytes, top))).toEqual([0, 1, 0]);
  expect(await treeUnder(admin, top, { withContent: true })).toEqual(before);
});

test("a private board stays private, and makes no open place private", async () => {
  const [top, fresh, open] = [freshPath(), freshPath(), freshPath()];
  await admin.change(board(top), makePrivate(top), post(top, "Secret"), board(open));
  const bytes = await exportFile(admin, top, "json");

  await importFile(admin, bytes, fresh);
  await importFile(admin, bytes, open);

  const marks = [fresh, open, open + top].map(async (path) => (await admin.node(path)).private);
  expect(await Promise.all(marks)).toEqual([true, false, true]);
});

test.each([
  ["other JSON", '{"name":"x"}', /line 1: This JSON is no export/],
  ["a later version", file(TOP).replace('"version":1', '"version":2'), /exports of version 1/],
  ["a file that is cut off", file(TOP, '{"key":"a","par').slice(0, -3), /line 3: .* cut off/],
  ["a missing comma", file(TOP, '{"key":"a"\n"kind":"folder"}'), /line 4: This is not valid JSON/],
  ["a missing field", file(TOP, '{"key":"a","parent":"top","name":"A"}'), /line 3: .*"kind" is missing/],
  [
    "a missing parent",
    file(TOP, '{"key":"a","parent":"b","kind":"folder","name":"A"}'),
    /line 3: No earlier/,
  ],
  [
    "an unknown kind",
    file(TOP, '{"key":"a","parent":"top","kind":"poll","name":"A"}'),
    /line 3: "poll" is not/,
  ],
  [
    "a damaged file",
    file(
      TOP,
      '{"key":"a","parent":"top","kind":"download","name":"A","file":{"mediaType":"","base64":"S???"}}',
    ),
    /line 3: .* damaged/,
  ],
])("%s is refused with its line, and nothing is written", async (_, text, detail) => {
  const head = await admin.head();

  expect((await tryImport(admin, text, freshPath())).detail).toMatch(detail);
  expect(await admin.head()).toBe(head);
});

test("content nodes keep their namesakes, binaries and references; a copy beside them gets new UUIDs", async () => {
  const other = (await serveDesk()).admin;
  const [top, copy, table] = [freshPath(), freshPath(), freshPath()];
  const uuid = "11111111-2222-4333-8444-555555555555";
  const item = (fields) => ({ type: "ImportContent", parent: top, name: "item", ...fields });
  const data = { type: "Binary", bytes: 2 };
  await admin.change(
    folder(top),
    item({ properties: { next: { type: "Reference", value: uuid }, count: 5, name: "5" } }),
    item({
      properties: { "jcr:mixinTypes": ["mix:referenceable"], "jcr:uuid": uuid, data },
      binaries: { "data[1]": "SGk=" },
      namespaces: { shop: "urn:shop" },
    }),
  );
  const [json, csv] = [await exportFile(admin, top, "json"), await exportFile(admin, top, "csv")];

  await importFile(other, json, top);
  await importFile(admin, json, copy);
  await importFile(admin, csv, table);

  expect(await treeUnder(other, top, { withContent: true })).toEqual(
    await treeUnder(admin, top, { withContent: true }),
  );
  for (const path of [copy, table]) {
    const [first, second] = await treeUnder(admin, path);
    expect(second.properties["jcr:uuid"]).not.toBe(uuid);
    expect(first.properties).toEqual({
      next: { type: "Reference", value: second.properties["jcr:uuid"] },
      count: 5,
      name: "5",
    });
  }
  for (const [bytes, into] of [
    [json, top],
    [json, copy],
    [csv, top],
    [csv, table],
  ]) {
    expect(counts(await importFile(admin, bytes, into))).toEqual([0, 0, 2]);
  }
});

test("a message in Markdown is still in Markdown after an export and an import", async () => {
  const [from, to] = [freshPath(), freshPath()];
  await admin.change(board(from), post(from, "Plain"), { ...post(from, "Rich"), format: "markdown" });

  await importFile(admin, await exportFile(admin, from, "json"), to);

  const types = (await nodesUnder(admin, to)).map(({ content }) => content.body.mediaType);
  expect(types).toEqual(["text/plain", "text/markdown"]);
});

test.each([
  ["text", { name: "Long", body: `x${"😀".repeat(DEFAULT_LIMITS.bodyBytes / 4)}` }],
  ["subject", { name: `x${"😀".repeat(600)}`, body: "Short" }],
])("a message with an outsize %s is cut, and attached in full", async (part, fields) => {
  const into = freshPath();
  const message = { messageId: `${part}@example.org`, author: "A member" };
  const long = JSON.stringify({ key: "m", parent: "b", kind: "message", message, ...fields });

  const { warnings } = await importFile(admin, file('{"key":"b","kind":"board","name":"B"}', long), into);

  const [{ id }] = await nodesUnder(admin, into);
  expect(warnings).toEqual([`Line 3: the ${part} is too long, so it is cut and attached in full.`]);
  const whole = await admin.get(`/nodes/${id}/content`, { slot: "attachment-1" });
  expect(whole === `${fields.name}\n\n${fields.body}`).toBe(true);
});
