import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import fc from "fast-check";
import { expect, inject, test } from "vitest";
import { SqliteVault } from "../../dist/stores/sqlite/sqlite-vault.js";
import { SqliteViews } from "../../dist/stores/sqlite/sqlite-views.js";
import { scratchFolder } from "../support/scratch.ts";

// These look into SQLite's files, so they have nothing to show on the other backends.
const onFiles = test.runIf(inject("backend") === "embedded");

const dice = (seed, count) => fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: count });
const markOf = (number) => `zq${String(number).padStart(6, "0")}x`;

function marksIn(folder) {
  const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), "latin1"));
  return new Set(files.join().match(/zq\d{6}x/g));
}

function contentOf(number, id, size) {
  const bytes = Buffer.alloc(size, markOf(number));
  const about = {
    storedAt: "2026-01-01T00:00:00.000Z",
    mediaType: "text/plain",
    salt: "00ff",
    sha256: "abcd",
  };
  return { info: { id, author: String(number % 7), size, fileName: markOf(number), ...about }, bytes };
}

onFiles(
  "after much writing and erasing in no order, the vault's files hold no byte of erased content or removed records",
  async () => {
    const folder = scratchFolder();
    const vault = new SqliteVault(join(folder, "vault.db"));
    const rolls = dice(15, 20_000);
    const [kept, gone] = [new Map(), []];

    for (let round = 0; round < 40; round += 1) {
      const numbers = Array.from({ length: 100 }, (_, index) => round * 100 + index);
      const sizeOf = (roll) => 20 + (roll % 10 === 0 ? roll * 3 : roll % 1500);
      const contents = numbers.map((number) =>
        contentOf(number, `${rolls.pop()}.${number}`, sizeOf(rolls.pop())),
      );
      await vault.put(contents);
      for (const [index, { info }] of contents.entries()) {
        kept.set(info.id, markOf(numbers[index]));
        if (index % 4 === 0)
          await vault.records.put({ shelf: "s", key: info.id, value: info.fileName.repeat(20) });
      }
      const doomed = [...kept.keys()].filter((_, index) => (rolls[index] + round) % 9 === 0);
      await vault[round % 2 ? "erase" : "discard"](doomed);
      await vault.records.remove("s", doomed);
      for (const id of doomed) {
        gone.push(kept.get(id));
        kept.delete(id);
      }
    }
    await vault.scrub();

    const held = marksIn(folder);
    await vault.close();
    expect(gone.length).toBeGreaterThan(2000);
    expect(gone.filter((mark) => held.has(mark))).toEqual([]);
    expect([...kept.values()].filter((mark) => !held.has(mark))).toEqual([]);
  },
);

onFiles("a vault of format 1 keeps its texts, files, tombstones and unfinished uploads", async () => {
  const path = join(scratchFolder(), "vault.db");
  const old = new Database(path).exec(`PRAGMA user_version = 1;
    CREATE TABLE content (id TEXT PRIMARY KEY, author TEXT, info TEXT) WITHOUT ROWID;
    CREATE INDEX content_by_author ON content (author, id) WHERE author IS NOT NULL;
    CREATE TABLE chunks (id TEXT NOT NULL, n INTEGER NOT NULL, bytes BLOB NOT NULL, UNIQUE (id, n));
    INSERT INTO content (id) VALUES ('erased')`);
  const [text, file] = [contentOf(1, "text", 4).info, contentOf(2, "file", 6).info];
  for (const info of [text, file])
    old.prepare("INSERT INTO content VALUES (?, ?, ?)").run(info.id, info.author, JSON.stringify(info));
  for (const [id, n, bytes] of [
    ["file", 0, "abc"],
    ["half", 0, "xyz"],
    ["text", 0, "word"],
    ["file", 1, "def"],
    ["file", 2, ""],
  ]) {
    old.prepare("INSERT INTO chunks VALUES (?, ?, ?)").run(id, n, Buffer.from(bytes));
  }
  old.close();

  const vault = new SqliteVault(path);

  expect(await vault.list({ limit: 9 })).toEqual([{ id: "erased", erased: true }, file, text]);
  expect(Object.fromEntries(await vault.texts(["text", "file", "half", "erased"]))).toEqual({
    text: "word",
    file: "abcdef",
  });
  await vault.discard(["half"]);
  await vault.scrub();
  expect(readFileSync(path, "latin1")).not.toContain("xyz");
  await vault.close();
});

onFiles(
  "a scrub rewrites only the shards of an index that have lost words, and those words leave the file",
  async () => {
    const folder = scratchFolder();
    const views = new SqliteViews(join(folder, "views.db"));
    const schema = {
      name: "v",
      version: 1,
      holdsContent: true,
      collections: { rows: { key: "number", words: "in-order" } },
    };
    const { number } = await views.create(schema);
    const store = views.open(schema, number);
    let position = 0;
    const commit = (rows) =>
      store.commit(position, { position: ++position, hash: "" }, new Map([["rows", new Map(rows)]]));
    // FTS5 leaves out what a word shares with the one before it, so each mark has a beginning of its own.
    const rowAt = (key) => [
      key,
      { key, words: ["all", `${key}-${markOf(key)}`, ...dice(key, 300).map(String)] },
    ];
    const keys = [0, 2 ** 17].map((first) => Array.from({ length: 900 }, (_, index) => first + index + 1));
    for (let start = 0; start < 900; start += 300)
      await commit(keys.flatMap((some) => some.slice(start, start + 300).map(rowAt)));
    const reader = new Database(join(folder, "views.db"), { readonly: true });
    const pagesOf = (shard) =>
      reader.prepare(`SELECT id FROM "v.${number}.rows.${shard}.words_data"`).pluck().all();
    const untouched = pagesOf(1);
    const removed = keys[0].filter((key) => key % 3 === 0);

    await commit(removed.map((key) => [key, null]));
    expect([...marksIn(folder)]).toEqual(expect.arrayContaining(removed.map(markOf)));
    await views.scrub("v");

    const held = marksIn(folder);
    expect(removed.filter((key) => held.has(markOf(key)))).toEqual([]);
    expect(pagesOf(1)).toEqual(untouched);
    const query = { words: [{ text: "all" }], below: 2 ** 17 + 3, descending: true, limit: 4 };
    expect((await store.find("rows", query)).map(({ key }) => key)).toEqual([
      2 ** 17 + 2,
      2 ** 17 + 1,
      899,
      898,
    ]);
    reader.close();
    await views.close();
  },
);
