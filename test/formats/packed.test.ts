import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { emptyStores } from "../support/backend.ts";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";
import { item, wxrOf, zipOf } from "./communities.js";
import { freshPath, importFile, mail, tryImport } from "./transfer.ts";

let site;
let admin;
beforeAll(async () => {
  site = await startSite({ args: ["--limit", "unpackedBytes=100000000"] });
  ({ admin } = site);
});

const letter = (number) =>
  mail({ From: "ann@example.org", Subject: `No ${number}`, "Message-ID": `<${number}@example.org>` });

test("a file gives the same packed, in a folder or on standard input", async () => {
  const text = "path\nA/B\n";
  const place = scratchFolder();
  writeFileSync(join(place, "tree.csv"), text);
  writeFileSync(join(place, ".DS_Store"), "\0");
  const stores = await emptyStores();

  const reports = [
    await importFile(admin, gzipSync(text), freshPath()),
    await importFile(
      admin,
      await zipOf({ "in/tree.csv": text, "__MACOSX/in/._tree.csv": "\0" }),
      freshPath(),
    ),
    (await runSysop(stores, ["import", place, "--into", "/Folder", "--json"])).json,
    (await runSysop(stores, ["import", "-", "--into", "/Piped", "--json"], { input: gzipSync(text) })).json,
  ];

  for (const report of reports) expect(report).toMatchObject({ created: 2, warnings: [] });
});

test("a folder is held to the limit on what an archive unpacks to", async () => {
  const place = scratchFolder();
  writeFileSync(join(place, "tree.csv"), `path\n${"A/B\n".repeat(100)}`);

  const run = await runSysop(await emptyStores(), [
    "import",
    place,
    "--into",
    "/In",
    "--limit",
    "unpackedBytes=100",
  ]);

  expect(run.code).not.toBe(0);
  expect(run.stderr).toMatch(/folder holds too much.*unpackedBytes/);
});

test("a list's monthly archives go in together, and other files are named", async () => {
  const zip = await zipOf({
    "2001-1.txt.gz": gzipSync(letter(1).trim()),
    "2001-2.txt": `\uFEFF${letter(2)}`,
    "index.html": "<html>",
  });

  const report = await importFile(admin, zip, freshPath());

  expect(report).toMatchObject({ created: 2, warnings: [expect.stringContaining("index.html")] });
});

const patched = async (files, from, to) =>
  Buffer.from((await zipOf(files)).toString("latin1").replaceAll(from, to), "latin1");

test.each([
  [
    "a path outside itself",
    () => patched({ "xx/a.csv": "path\nA" }, "xx/a", "../a"),
    /outside itself.*\.\.\/a\.csv/,
  ],
  ["an absolute path", () => patched({ "xx/a.csv": "path\nA" }, "xx/a", "/x/a"), /outside itself/],
  ["a cut zip", async () => (await zipOf({ "a.csv": "path\nA" })).subarray(0, 60), /cut off/],
  ["a cut gzip", () => gzipSync(letter(1)).subarray(0, 60), /cut off/],
  [
    "a gzip bomb",
    () => Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(10_000_000)))),
    /limit unpackedBytes/,
  ],
  ["a small bomb", () => gzipSync(Buffer.alloc(80_000_000)), /200 times its size/],
  [
    "two tables",
    () => zipOf({ "a.csv": "path\nA", "b.csv": "path\nB" }),
    /one file at a time.*a\.csv.*b\.csv/,
  ],
  ["7z", () => Buffer.from("377abcaf271c0004", "hex"), /7z archive\. Unpack it/],
])("an archive with %s is refused, and nothing is written", async (_, make, detail) => {
  const head = await admin.head();

  const outcome = await tryImport(admin, await make(), freshPath());

  expect([outcome.detail, await admin.head()]).toEqual([expect.stringMatching(detail), head]);
});

test("among several files, a warning or a refusal names the file and its own line", async () => {
  const outcome = async (files) => tryImport(admin, await zipOf(files), freshPath());
  const undated = mail({ Subject: "When?" }, "Text.", "From some@one");
  const ahead = item(2, "post", "Later").replace("2020-", "2999-");

  const mails = await outcome({
    "a.txt": `${letter(1)}${undated}`.replaceAll("\n", "\r\n"),
    "b.txt": undated,
  });
  const areas = await outcome({ "a.na": "ONE - First\rTWO - Second\r", "b.na": "; line 1\nTWO - Again" });
  const types = await outcome({ "a.cnd": "[a:b]\n\n", "b.cnd": "[a:c]\n - x (STRING" });
  const refusedType = await outcome({ "a.cnd": "[a:b]\n\n", "b.cnd": "\n[a:c] - x (LONG) = 'x'" });
  const posts = await outcome({
    "1.xml": wxrOf("two.example", [item(1, "post", "Now")]),
    "2.xml": wxrOf("two.example", [ahead]),
  });

  expect(mails.warnings[0]).toMatch(/^Line 8 of "a.txt", line 1 of "b.txt": no date/);
  expect(areas.warnings).toEqual(['Line 2 of "b.na": "TWO" is on line 2 of "a.na" too, and counts once.']);
  expect(types).toMatchObject({
    detail: expect.stringMatching(/^At line 2 of "b.cnd": /),
    file: "b.cnd",
    line: 2,
  });
  expect(refusedType.detail).toMatch(/^At line 2 of "b.cnd": /);
  expect(posts.warnings[0]).toMatch(/^Line 5 of "2.xml": /);
});

test("a file in UTF-16 is not run together with others", async () => {
  const zip = await zipOf({ "a.txt": letter(1), "b.txt": Buffer.from(`\uFEFF${letter(2)}`, "utf16le") });

  expect((await tryImport(admin, zip, freshPath())).detail).toMatch(/^"b.txt" is UTF-16/);
});
