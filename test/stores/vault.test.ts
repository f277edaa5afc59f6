import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { followersOf } from "../../api/catching-up/follows.ts";
import { emptyStores } from "../support/backend.ts";
import { AWKWARD_JSON, opened } from "../support/backends/opened.ts";

const MIB = 1024 * 1024;
let stores;
let vault;

function content(id, data, author = "1") {
  const bytes = Buffer.from(data);
  const about = { storedAt: "2001-02-03T04:05:06.000Z", mediaType: "text/plain", fileName: "a.b $c\ud800" };
  return { info: { id, author, ...about, size: bytes.length, sha256: "sum", salt: "salt" }, bytes };
}

async function* inPieces(bytes, size, afterwards = () => undefined) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
  await afterwards();
}

const stream = ({ info, bytes }, afterwards) =>
  vault.putStream(info.id, inPieces(bytes, 700_001, afterwards), () => info);
const holds = async ({ info, bytes }) => (await buffer(vault.read(info.id))).equals(bytes);
const ids = async (range) => (await vault.list({ limit: 100, ...range })).map(({ id }) => id);

beforeAll(async () => {
  stores = await emptyStores();
  ({ vault } = await opened(stores));
});

describe("content", () => {
  beforeEach(async () => vault.discard(await ids()));

  test("comes back as it was put, and is never overwritten", async () => {
    const contents = [content("a", "Grüße\0😀"), content("b", ""), content("c", "é".repeat(9 * MIB))];
    await vault.put(contents);
    await vault.put([content("a", "other"), content("c", "x".repeat(2 * MIB)), content("d", "new")]);
    await vault.put([]);

    expect(await vault.describe(["a", "b", "c", "missing"])).toEqual(
      new Map(contents.map(({ info }) => [info.id, info])),
    );
    expect(await vault.texts(["a", "b", "d", "missing"])).toEqual(
      new Map(Object.entries({ a: "Grüße\0😀", b: "", d: "new" })),
    );
    expect((await vault.texts(["c"])).get("c") === "é".repeat(9 * MIB)).toBe(true);
    expect(await Promise.all(contents.map(holds))).toEqual([true, true, true]);
    expect(await buffer(vault.read("missing"))).toHaveLength(0);
  });

  test.each([0, 1, MIB, 2 * MIB + 1])("streamed, of %i bytes, shows only once it is whole", async (size) => {
    const file = content("file", randomBytes(size));

    await stream(file, async () => {
      expect([
        await ids(),
        (await vault.describe(["file"])).size,
        (await vault.texts(["file"])).size,
      ]).toEqual([[], 0, 0]);
      expect(await buffer(vault.read("file"))).toHaveLength(0);
    });

    expect(await vault.list({ limit: 10 })).toEqual([file.info]);
    expect(await holds(file)).toBe(true);
  });

  test("whose stream fails leaves nothing, and the caller gets the stream's own error", async () => {
    const fault = Object.assign(new Error("The uploader hung up."), { syscall: "read" });
    const second = content("file", randomBytes(MIB + 5));

    await expect(stream(content("file", randomBytes(3 * MIB)), () => Promise.reject(fault))).rejects.toBe(
      fault,
    );

    expect(await ids()).toEqual([]);
    await stream(second);
    expect(await holds(second)).toBe(true);
  });

  test("that is unfinished is cleared away by age, and can then not finish", async () => {
    const recent = content("recent", randomBytes(2 * MIB));
    await stream(recent, () => vault.discardUnfinished("2000-01-01T00:00:00.000Z"));

    const stale = stream(content("stale", randomBytes(2 * MIB)), () =>
      vault.discardUnfinished("2999-01-01T00:00:00.000Z"),
    );

    await expect(stale).rejects.toThrow("cleared away");
    expect([await ids(), await holds(recent)]).toEqual([["recent"], true]);
  });

  test("leaves a tombstone when erased, which nothing overwrites, and none when discarded", async () => {
    await vault.put([content("discarded", "x"), content("kept", "y"), content("text", "z")]);
    await stream(content("file", randomBytes(2 * MIB)));

    await vault.erase(["text", "file", "never"]);
    await vault.erase([]);
    await vault.discard(["discarded"]);
    await vault.put([content("text", "again")]);
    await vault.scrub();

    const tombstone = (id) => ({ id, erased: true });
    expect(await vault.list({ limit: 10 })).toEqual([
      tombstone("file"),
      content("kept", "y").info,
      tombstone("never"),
      tombstone("text"),
    ]);
    expect([...(await vault.describe(["text", "discarded"])).values()]).toEqual([tombstone("text")]);
    expect([...(await vault.texts(["text", "file", "kept"])).keys()]).toEqual(["kept"]);
    expect(await buffer(vault.read("file"))).toHaveLength(0);
  });

  test("is listed by id, in pages, and by author without tombstones", async () => {
    await vault.put([content("d", "", "2"), content("a", "", "2"), content("c", "", "2"), content("b", "")]);
    await vault.erase(["c"]);

    expect(await ids({ above: "a", limit: 2 })).toEqual(["b", "c"]);
    expect(await ids({ author: "2" })).toEqual(["a", "d"]);
    expect(await ids({ author: "2", above: "a" })).toEqual(["d"]);
  });
});

describe("records", () => {
  test("reads that come together each get their own record", async () => {
    const places = Array.from({ length: 450 }, (_, at) => ({
      shelf: `shelf-${at % 3}`,
      key: `k${at % 200}`,
    }));
    for (const place of places.slice(0, 30)) await vault.records.put({ ...place, value: place });

    const values = await Promise.all(places.map(({ shelf, key }) => vault.records.get(shelf, key)));

    expect(values).toEqual(places.map((place, at) => (at < 30 ? place : undefined)));
  });

  test("the followers of many threads are found together, however many each has", async () => {
    const counts = { "2-1-1": 3, "2-1-10": 250, "2-1-11": 100, "2-1-2": 0, "2-1-3": 99, "2-1-4": 1 };
    const accountsOf = (id) => Array.from({ length: counts[id] }, (_, at) => String(at)).sort();
    const keys = Object.keys(counts).flatMap((id) => accountsOf(id).map((account) => `${id}/${account}`));
    await Promise.all(keys.map((key) => vault.records.put({ shelf: "follows", key, value: { v: 1 } })));

    for (const ids of [Object.keys(counts), ["2-1-4", "2-1-1", "2-1-4"], ["2-1-11"], ["2-1-2"], []]) {
      expect(await followersOf(vault.records, ids)).toEqual(new Map(ids.map((id) => [id, accountsOf(id)])));
    }
  });

  const keys = async (shelf, range) =>
    (await vault.records.list(shelf, { limit: 10, ...range })).map(({ key }) => key);

  test("hold any JSON, and a put replaces value and owner", async () => {
    await vault.records.put({ shelf: "values", key: "a", value: "old", owner: "7" });
    await vault.records.put({ shelf: "values", key: "a", value: AWKWARD_JSON });
    await vault.records.put({ shelf: "values", key: "b", value: null, owner: "8" });

    expect(JSON.stringify(await vault.records.get("values", "a"))).toBe(JSON.stringify(AWKWARD_JSON));
    expect(await vault.records.get("elsewhere", "a")).toBeUndefined();
    expect((await vault.records.list("values", { limit: 10 })).map(({ owner }) => owner)).toEqual([
      undefined,
      "8",
    ]);
    expect(await vault.records.shelves()).toContain("values");
  });

  test("are swapped by exactly one of many", async () => {
    const race = async (expected) => {
      const swaps = [1, 2, 3, 4].map((n) =>
        vault.records.swap({ shelf: "race", key: "k", value: [expected, n] }, expected),
      );
      return (await Promise.all(swaps)).filter(Boolean).length;
    };

    expect(await race(undefined)).toBe(1);
    expect(await race(await vault.records.get("race", "k"))).toBe(1);
    expect(await race("something else")).toBe(0);
  });

  test("that are large are read as they now are, whoever has changed them", async () => {
    const other = (await opened(stores)).vault.records;
    const record = (mark) => ({ shelf: "large", key: "k", value: { text: mark.repeat(5000) } });
    await vault.records.put(record("a"));
    const first = await vault.records.get("large", "k");

    await other.put(record("b"));

    expect(await vault.records.swap(record("c"), first)).toBe(false);
    expect(await vault.records.get("large", "k")).toEqual(record("b").value);
    await other.remove("large", ["k"]);
    expect(await vault.records.get("large", "k")).toBeUndefined();
  });

  test("that are written together each succeed or fail alone", async () => {
    const keys = Array.from({ length: 40 }, (_, index) => `key ${index}`);
    const isSound = (index) => index % 7 !== 3;

    const swapped = await Promise.all(
      keys.map((key, index) =>
        vault.records.swap({ shelf: "together", key, value: key }, isSound(index) ? undefined : "not there"),
      ),
    );

    expect(swapped).toEqual(keys.map((_, index) => isSound(index)));
    expect(await Promise.all(keys.map((key) => vault.records.get("together", key)))).toEqual(
      keys.map((key, index) => (isSound(index) ? key : undefined)),
    );
  });

  test("are listed in the order of their keys' UTF-8 bytes, between exclusive bounds", async () => {
    const sorted = ["", "B", "a", "é", "\uff5e", "😀"];
    for (const key of sorted.toReversed()) await vault.records.put({ shelf: "sorted", key, value: 1 });

    expect(await keys("sorted")).toEqual(sorted);
    expect(await keys("sorted", { above: "B", below: "😀" })).toEqual(["a", "é", "\uff5e"]);
    expect(await keys("sorted", { descending: true, limit: 2 })).toEqual(["😀", "\uff5e"]);
  });

  test("are removed by key, or by owner from every shelf", async () => {
    for (const shelf of ["one", "two"]) {
      for (const owner of ["3", "4", "5"]) {
        await vault.records.put({ shelf, key: `of ${owner}`, value: 1, owner });
      }
    }

    await vault.records.remove("one", ["of 3", "missing"]);
    await vault.records.removeOwnedBy("4");

    expect([await keys("one"), await keys("two")]).toEqual([["of 5"], ["of 3", "of 5"]]);
  });
});
