import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { board, folder, link, makePrivate, page, post, set } from "../support/commands.js";
import { scratchFolder } from "../support/scratch.ts";
import { withQuery } from "../support/session.js";
import { startSite } from "../support/site.ts";
import {
  counts,
  endOf,
  exportFile,
  freshPath,
  importFile,
  mail,
  placesUnder,
  tryImport,
} from "./transfer.ts";

const spool = scratchFolder();
let site;
let admin;
let sysop;
let member;

beforeAll(async () => {
  site = await startSite({ env: { TMPDIR: spool }, args: ["--limit", "importBytes=1000000"] });
  ({ admin } = site);
  await admin.change(
    folder("/Area"),
    page("/Area/Open", { body: "For all", properties: { notes: "marker in the notes" } }),
    board("/Area/Hidden", { properties: { description: "marker" } }),
    post("/Area/Hidden", "marker", "marker"),
    link("/Area/Hidden", "/Area", { name: "marker link" }),
    makePrivate("/Area/Hidden"),
    board("/Area/Listed"),
    board("/Area/Listed/marker"),
    page("/Area/Sealed", { body: "marker" }),
    ...["/Area/Listed/marker", "/Area/Sealed"].map(makePrivate),
  );
  sysop = await site.member("area-sysop", { "/Area": "sysop" });
  member = await site.member("member", { "/Area/Sealed": "viewer" });
});

const rows = (count) =>
  Array.from({ length: count }, (_, row) => `Shelf ${row % 50} > Item ${row}\n`).join("");

test("a preview counts and warns as the import does, and writes nothing", async () => {
  const [into, head] = [freshPath(), await admin.head()];
  const text = "A > B\nA > B\n";

  const { job: _, ...preview } = await importFile(admin, text, into, { dryRun: true });

  expect(await admin.head()).toBe(head);
  expect(await importFile(admin, text, into)).toEqual({ ...preview, job: expect.any(String) });
  expect([preview.created, preview.warnings.length]).toEqual([2, 1]);
});

test("an import has its caller's rights and no more", async () => {
  const codeOf = async (caller, text, into) => (await tryImport(caller, text, into)).code;

  expect(await codeOf(site.guest, "A > B", "/Area")).toBe("unauthenticated");
  expect(await codeOf(member, "A > B", "/Area")).toBe("forbidden");
  expect(await codeOf(sysop, "A > B", "/Elsewhere")).toBe("forbidden");
  expect(await codeOf(sysop, "name,go word\nA,word", "/Area")).toBe("forbidden");
  expect(await codeOf(sysop, "A > B", "/Area/Mine")).toBe(undefined);
});

test("an import confirms no guess at what a hidden node holds", async () => {
  const guess = (description) => tryImport(sysop, `name,description\nHidden,${description}`, "/Area");
  const hidden = (await admin.node("/Area/Hidden")).id;

  expect(await guess("marker")).toEqual(await guess("wrong"));
  expect((await guess("marker")).code).toBe("name-taken");
  expect(await tryImport(sysop, "A > B", hidden)).toEqual(await tryImport(sysop, "A > B", "2-1-99999"));
});

test.each(["csv", "areas", "json"])("the %s export holds only what its caller may read", async (format) => {
  const text = String(await exportFile(member, "/Area", format));

  expect(String(await exportFile(admin, "/Area", format))).toContain("marker");
  expect(text).toContain("Listed");
  expect(text).not.toMatch(/marker|Hidden/);
  expect(await member.outcomeOfGet("/exports", { node: "/Area/Hidden", format })).toBe("not-found");
  expect(await member.outcomeOfGet("/exports", { node: "/Area/Sealed", format })).toBe("forbidden");
});

test("an export is a download that no browser runs", async () => {
  const { headers } = await admin.send("GET", withQuery("/exports", { node: "/Area", format: "csv" }));

  const names = ["content-disposition", "content-security-policy", "x-content-type-options"];
  expect(names.map((name) => headers.get(name)?.replaceAll('"', ""))).toEqual([
    "attachment; filename=Area.csv",
    "default-src 'none'; sandbox",
    "nosniff",
  ]);
});

test("a file past the limit is refused, and no upload leaves a file behind", async () => {
  const stream = new Blob([rows(60_000)]).stream();

  expect((await tryImport(admin, stream, freshPath())).limit).toBe("importBytes");
  expect((await tryImport(admin, "Just some words", freshPath())).detail).toMatch(/cannot be told/);
  expect(readdirSync(spool)).toEqual([]);
});

test.each([
  ['// A note\n{"format":"sysop-desk","path":"a/b"}', /not valid JSON/],
  ['[{"name":"A > B"}]', /no export/],
  ["From: <a@example.org>\nSubject: A > B\n\nText", /An mbox starts with/],
  ["GIF89a\x14\0\x01\x01", /not a text file/],
])("%j is refused for what it is, and not taken for a table", async (text, detail) => {
  expect((await tryImport(admin, text, freshPath())).detail).toMatch(detail);
});

test("the formats are listed with their options, and another format's option is refused", async () => {
  const { imports } = await member.get("/formats");

  expect(imports.find(({ name }) => name === "areas").options.map(({ name }) => name)).toEqual(["encoding"]);
  expect((await tryImport(admin, "ECHO Text", freshPath(), { decimal: "comma" })).detail).toBe(
    'The format areas has no option "decimal".',
  );
});

test.each([
  ["a table", "A > B\nA > C\n", 3],
  ["an mbox", mail({ Subject: "A", "Message-ID": "<a@x>" }) + mail({ Subject: "B", References: "<a@x>" }), 2],
])("%s is undone as a whole, and can then be imported again", async (_, text, created) => {
  const into = freshPath();
  await admin.change(board(into));
  const { job } = await importFile(admin, text, into);
  const places = await placesUnder(admin, into);

  const undoing = await admin.change({ type: "Undo", job });
  if (undoing.job) await endOf(admin, undoing.job);

  expect(await placesUnder(admin, into)).toEqual([]);
  expect(counts(await importFile(admin, text, into))).toEqual([created, 0, 0]);
  expect(await placesUnder(admin, into)).toEqual(places);
});

test("20 sysops edit their own folders during a large import, and none meets a conflict", async () => {
  const paths = Array.from({ length: 20 }, freshPath);
  await admin.change(...paths.map((path) => folder(path)));
  const sysops = await Promise.all(paths.map((path, at) => site.member(`sysop-${at}`, { [path]: "sysop" })));
  const { job } = await admin.ok("POST", "/imports?into=/Large", { body: rows(5000) });
  const outcomes = new Set();
  const states = new Set();

  for (let round = 0; !states.has("done") && !states.has("failed"); round += 1) {
    const edits = sysops.map((one, at) => one.outcome(set(paths[at], { description: `Round ${round}` })));
    for (const outcome of await Promise.all(edits)) outcomes.add(outcome);
    states.add((await admin.get(`/jobs/${job}`)).state);
  }

  expect([...outcomes]).toEqual(["ok"]);
  expect(states).toContain("running");
  expect(counts((await endOf(admin, job)).report)).toEqual([5050, 0, 0]);
});

test("an import that a crash cut off is finished by running it again", async () => {
  const crashing = await startSite();
  const text = rows(5000);
  const { job } = await crashing.admin.ok("POST", "/imports?into=/Cut", { body: text });
  await expect
    .poll(async () => (await crashing.admin.get(`/jobs/${job}`)).done, { timeout: 60_000, interval: 5 })
    .toBeGreaterThan(0);
  await crashing.restart({ signal: "SIGKILL" });

  const { created, skipped } = await importFile(crashing.admin, text, "/Cut");

  expect([created + skipped, skipped > 0]).toEqual([5050, true]);
});

test("the command line imports and exports, with a format's options and plain refusals", async () => {
  const file = join(scratchFolder(), "prices");
  writeFileSync(file, "name;price\nTea;1,250\n");

  const refused = await site.sysop("import", file, "--into", "/Shop");
  const done = await site.sysop("import", file, "--into", "/Shop", "--decimal", "comma", "--json");
  const exported = await site.sysop("export", "/Shop", "--format", "csv");

  expect([refused.code, refused.stderr]).toEqual([1, expect.stringMatching(/^sysop: At line 2: "1,250"/)]);
  expect(done.json).toEqual({
    job: expect.any(String),
    created: 1,
    updated: 0,
    skipped: 0,
    made: { folder: 1 },
    public: { folder: 0 },
    passedOver: {},
    warnings: [],
  });
  expect(exported.stdout).toContain(",Tea,folder,,,,,1.25,");
  expect((await site.sysop("export", "/Shop")).code).toBe(2);
});
