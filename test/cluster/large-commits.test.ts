import { ClientSession, MongoClient } from "mongodb";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { foundIfEmpty, withAnySite } from "../../cli/wiring/site.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { searchNodes } from "../../projections/search/search-nodes.ts";
import { embeddedStores, emptyStores } from "../support/backend.ts";
import { startMongod } from "../support/backends/mongod.js";
import { opened } from "../support/backends/opened.ts";
import { changeAs } from "../support/backends/pairs.ts";
import { board, folder, page, post, purge, remove } from "../support/commands.js";
import { ADMIN_PASSWORD } from "../support/process.js";
import { atEnd } from "../support/scratch.ts";

vi.stubEnv("SYSOP_ADMIN_PASSWORD", ADMIN_PASSWORD);
const schema = { name: "things", version: 1, collections: { rows: { key: "number", words: true } } };
const at = (position) => ({ position, hash: `hash ${position}` });
const writes = (rows) => new Map([["rows", new Map(rows.map((row) => [row.key, row]))]]);
const wordsFrom = (first, length) => Array.from({ length }, (_, n) => (first + n + 36 ** 3).toString(36));

describe("on a mongod with the smallest cache, the views keep up with", () => {
  let server;
  let sites = 0;
  beforeAll(async () => {
    server = await startMongod({ cacheGB: 0.25 });
    atEnd(server.stop);
  });

  async function onSite(work) {
    const mongodb = server.url.replace("/?", `/site${sites++}?`);
    await withAnySite({ ...embeddedStores(), mongodb }, async (desk) => {
      await foundIfEmpty(desk);
      const found = async (word) => {
        const reading = desk.reading(COMMAND_LINE, { patienceMs: 300_000 });
        return (await searchNodes(reading, word, { limit: 10 })).items.map(({ name }) => name);
      };
      await work((...commands) => changeAs(desk, "admin", ...commands), found);
    });
  }

  test("seven pages of a megabyte of different words, saved at once and purged at once", () =>
    onSite(async (change, found) => {
      const names = ["A", "B", "C", "D", "E", "F", "G"];
      const body = (name) => `${wordsFrom(0, 200_000).join(" ")} ending${name}`;

      const { results } = await change(
        folder("/Big"),
        ...names.map((name) => page(`/Big/${name}`, { body: body(name) })),
      );
      expect(await found("1000 endingG")).toEqual(["G"]);

      await change(remove("/Big"));
      await change(purge(results[0].id));
      expect(await found("1000")).toEqual([]);
    }));

  test("1,900 posts of 4 KB in one change", () =>
    onSite(async (change, found) => {
      const posts = Array.from({ length: 1900 }, (_, n) =>
        post("/Talk", `Subject${n}x`, wordsFrom(n * 50, 800).join(" ")),
      );

      await change(board("/Talk"), ...posts);

      expect(await found("subject1899x")).toEqual(["Subject1899x"]);
    }));
});

describe("a commit that is written in pieces", () => {
  const rowsOf = (word) =>
    Array.from({ length: 12 }, (_, key) => ({ key, word, words: [word, ...wordsFrom(0, 8000)] }));

  async function twoProcesses() {
    const settings = await emptyStores();
    const [{ views }, { views: others }] = [await opened(settings), await opened(settings)];
    const { number } = await views.create(schema);
    const client = new MongoClient(settings.mongodb);
    atEnd(() => client.close());
    const staged = client.db().collection(`things.${number}.+staged`);
    return { views, staged, stores: [views.open(schema, number), others.open(schema, number)] };
  }

  /** Fails the nth transaction from now before it commits, as the death of its process would. */
  async function dyingAt(nth, work) {
    const { commitTransaction } = ClientSession.prototype;
    let count = 0;
    const spy = vi.spyOn(ClientSession.prototype, "commitTransaction").mockImplementation(function () {
      return ++count === nth ? Promise.reject(new Error("Killed")) : commitTransaction.call(this);
    });
    await expect(work().finally(() => spy.mockRestore())).rejects.toThrow("Killed");
  }
  const wordsIn = async (store) => (await store.find("rows", { limit: 99 })).map(({ word }) => word);

  test("is won by exactly one of two runners, and leaves nothing staged", async () => {
    const { stores, staged } = await twoProcesses();

    const won = await Promise.all(stores.map((store, n) => store.commit(0, at(1), writes(rowsOf(`by${n}`)))));

    expect(won.toSorted()).toEqual([false, true]);
    expect(await wordsIn(stores[0])).toEqual(Array(12).fill(`by${won.indexOf(true)}`));
    expect(await staged.countDocuments()).toBe(0);
  });

  test("is finished by another process if its own dies half way", async () => {
    const { views, stores, staged } = await twoProcesses();
    await dyingAt(3, () => stores[0].commit(0, at(7), writes(rowsOf("first"))));
    expect((await wordsIn(stores[1])).length).toBe(4);

    expect(await stores[1].commit(0, at(1), writes([{ key: 0, word: "second" }]))).toBe(false);

    expect(await wordsIn(stores[1])).toEqual(Array(12).fill("first"));
    expect([(await views.generations())[0].checkpoint, await staged.countDocuments()]).toEqual([at(7), 0]);
  });

  test("has no effect if its process dies before it has won, and a scrub removes its words", async () => {
    const { views, stores, staged } = await twoProcesses();
    await dyingAt(1, () => stores[0].commit(0, at(7), writes(rowsOf("first"))));

    expect(await stores[1].commit(0, at(1), writes([{ key: 0, word: "second" }]))).toBe(true);
    expect(await staged.countDocuments()).toBeGreaterThan(0);
    await views.scrub("things");

    expect([await wordsIn(stores[1]), await staged.countDocuments()]).toEqual([["second"], 0]);
  });

  test("leaves no part of a large row behind once the row is removed", async () => {
    const { stores, staged } = await twoProcesses();
    const parts = staged.db.collection(staged.collectionName.replace("+staged", "rows+parts"));
    await stores[0].commit(
      0,
      at(1),
      writes([{ key: 1, text: "x".repeat(5e6), words: wordsFrom(0, 25_000) }]),
    );
    expect(await parts.countDocuments()).toBe(7);

    await stores[0].commit(1, at(2), new Map([["rows", new Map([[1, null]])]]));

    expect(await parts.countDocuments()).toBe(0);
  });
});
