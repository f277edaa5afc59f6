import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { expect, test, vi } from "vitest";
import { embeddedStores, emptyStores } from "../support/backend.ts";
import { runSysop } from "../support/process.js";
import { sample } from "../support/samples.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

/** All that two imports of one file may differ in: when they ran, and the job's random id. */
const INCIDENTAL = new Set(["createdAt", "updatedAt", "at", "time", "job"]);

function ownGroups() {
  const groups = ["comp", "rec", "de", "alt-x"].flatMap((top) =>
    ["lang", "lang.c", "lang.c++", "os.linux", "games.chess", "2600"].map(
      (name) => `${top}.${name}\tDiscussion of ${name} für Anfänger, $5 😀.`,
    ),
  );
  const file = join(scratchFolder(), "newsgroups.txt");
  writeFileSync(file, groups.join("\n"));
  return file;
}

async function imported(stores, file) {
  const { code, stderr, json } = await runSysop(stores, ["import", file, "--into", "/Usenet", "--json"]);
  expect([code, stderr]).toEqual([0, ""]);
  return { site: await startSite({ stores }), created: json.created };
}

/** Each list as lines of JSON, in the order in which the API gave them. */
async function answersOf({ admin }) {
  const limit = 1000;
  const { id: comp } = await admin.node("/Usenet/comp");
  const lists = {
    tree: await admin.walk(),
    boards: await admin.all("/boards", { limit: 7 }),
    filtered: await admin.children(comp, { name: "l*", limit: 2 }),
    past: await admin.children("/Usenet", { at: await admin.head(), limit }),
    audit: await admin.all("/audit", { under: comp }),
    events: await admin.events({ under: comp, limit }),
  };
  for (const q of ["linux", "disc", "lang c", "für", "2"]) {
    lists[q] = await admin.all("/search", { q, limit });
  }
  const lineOf = (item) => JSON.stringify(item, (name, value) => (INCIDENTAL.has(name) ? undefined : value));
  return Object.fromEntries(Object.entries(lists).map(([name, items]) => [name, items.map(lineOf)]));
}

function expectSame(answers, expected) {
  for (const [name, lines] of Object.entries(expected)) {
    // A diff of two whole lists would take minutes, so the first difference stands for it.
    const first = Math.max(
      0,
      lines.findIndex((line, n) => line !== answers[name][n]),
    );
    expect(lines.length, name).toBeGreaterThan(0);
    expect([answers[name].length, answers[name][first]], name).toEqual([lines.length, lines[first]]);
  }
}

async function dropViews({ mongodb }) {
  const client = new MongoClient(mongodb);
  await client
    .db()
    .dropDatabase()
    .finally(() => client.close());
}

async function compareBackends(file, boards) {
  const embedded = await imported(embeddedStores(), file);
  const expected = await answersOf(embedded.site);
  await embedded.site.stop();
  const { site, created } = await imported(await emptyStores(), file);

  expect([embedded.created, created, expected.tree.length]).toEqual([boards, boards, boards + 1]);
  expectSame(await answersOf(site), expected);

  await site.restart({ meanwhile: () => dropViews(site.stores) });
  expectSame(await answersOf(site), expected);
  return { site, expected };
}

test("an import gives the same answers as on SQLite, also after the views' database is dropped", async () => {
  const { site, expected } = await compareBackends(ownGroups(), 36);

  await dropViews(site.stores);
  await vi.waitFor(async () => expectSame(await answersOf(site), expected), 60_000);
});

const newsgroups = sample("areas/newsgroups.txt");
test.runIf(newsgroups)("so does the list of Usenet's groups", { timeout: 900_000 }, async () => {
  await compareBackends(newsgroups, 24_935);
});
