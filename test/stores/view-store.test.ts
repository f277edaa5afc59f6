import { beforeAll, describe, expect, test } from "vitest";
import { GenerationGone } from "../../projections/runner/view-store.ts";
import { emptyStores } from "../support/backend.ts";
import { AWKWARD_JSON, opened } from "../support/backends/opened.ts";

const collections = {
  nodes: { key: "number", words: true, indexes: [["parent", "order"], ["rank"]] },
  notes: { key: "string" },
};
let views;
let others;

beforeAll(async () => {
  const settings = await emptyStores();
  ({ views } = await opened(settings));
  ({ views: others } = await opened(settings));
});

const at = (position) => ({ position, hash: `hash ${position}` });
const writes = (name, rows) => new Map([[name, new Map(rows.map((row) => [row.key, row]))]]);
const standing = async (name) => (await others.generations()).filter(({ view }) => view === name);

async function filled(name, nodes = []) {
  const schema = { name, version: 3, collections };
  const { number } = await views.create(schema);
  const rows = views.open(schema, number);
  await rows.commit(0, at(1), writes("nodes", nodes));
  return { rows, number, elsewhere: others.open(schema, number) };
}

describe("a commit", () => {
  test("keeps a row exactly as JSON would, less its words", async () => {
    const row = {
      ...AWKWARD_JSON,
      key: 1,
      absent: undefined,
      list: [undefined, Number.NaN, -0],
      nested: AWKWARD_JSON,
    };
    const { elsewhere } = await filled("exact", [{ ...row, words: ["unseen"] }]);

    const found = await elsewhere.get("nodes", [1, 2]);

    expect(JSON.stringify(found)).toBe(JSON.stringify([row]));
    expect(Object.hasOwn(found[0], "absent")).toBe(false);
  });

  test("replaces and removes rows, with their words, and moves the checkpoint", async () => {
    const { rows, number } = await filled("moving", [
      { key: 1, rank: 5, words: ["old"] },
      { key: 2, words: ["old"] },
    ]);
    const change = new Map([
      [
        "nodes",
        new Map([
          [1, { key: 1, words: ["new"] }],
          [2, null],
          [3, null],
        ]),
      ],
      ["notes", new Map([["$a.b", { key: "$a.b" }]])],
    ]);

    expect(await rows.commit(1, at(4), change)).toBe(true);

    expect(await rows.find("nodes", { limit: 10 })).toEqual([{ key: 1 }]);
    expect(await rows.find("nodes", { anyWord: ["old"], limit: 10 })).toEqual([]);
    expect(await rows.get("notes", ["$a.b"])).toEqual([{ key: "$a.b" }]);
    expect(await standing("moving")).toEqual([
      { view: "moving", number, version: 3, live: false, checkpoint: at(4) },
    ]);
  });

  test("files a row under the very number that it holds", async () => {
    const ranks = [0.1 + 0.2, 1 / 3, 5e-324, 2 ** 53, 1.2345678901234568e21];
    const { rows } = await filled(
      "fractions",
      ranks.map((rank, key) => ({ key, rank })),
    );

    const found = await Promise.all(ranks.map((rank) => rows.find("nodes", { where: { rank }, limit: 9 })));

    expect(found).toEqual(ranks.map((rank, key) => [{ key, rank }]));
  });

  test("may hold more than is handed to a store at once", async () => {
    const large = Array.from({ length: 70 }, (_, key) => ({
      key,
      text: "x".repeat(2 ** 20),
      words: [`w${key}`],
    }));
    const { rows } = await filled("large", large);

    const found = await rows.find("nodes", { anyWord: ["w0", "w35", "w69"], limit: 9 });

    expect(found.map(({ key, text }) => [key, text.length])).toEqual(
      [0, 35, 69].map((key) => [key, 2 ** 20]),
    );
  });

  test("may hold a row larger than a store's documents, with more words than one write takes", async () => {
    const words = Array.from({ length: 30_000 }, (_, n) => `w${n}`);
    const row = { key: 2, rank: 7, text: "é\ud800".repeat(3e6), odd: AWKWARD_JSON };
    const { rows, elsewhere } = await filled("huge", [{ key: 1, words: ["w1", "w29999"] }]);
    const keys = async (query) =>
      (await elsewhere.find("nodes", { limit: 9, ...query })).map(({ key }) => key);
    const firstAndLast = { words: [{ text: "w1" }, { text: "w2999", prefix: true }] };
    expect(await keys(firstAndLast)).toEqual([1]);

    await rows.commit(
      1,
      at(2),
      writes("nodes", [
        { ...row, words },
        { key: 3, words: words.slice(2) },
      ]),
    );

    expect(await keys(firstAndLast)).toEqual([1, 2]);
    expect(await keys({ anyWord: ["w25000", "none"], descending: true, limit: 1 })).toEqual([3]);
    expect(await elsewhere.get("nodes", [3])).toEqual([{ key: 3 }]);
    const found = await elsewhere.find("nodes", { where: { rank: 7 }, limit: 1 });
    expect(JSON.stringify(found) === JSON.stringify([row])).toBe(true);
    await rows.commit(2, at(3), writes("nodes", [{ key: 2, words: ["w1"] }]));
    expect(await keys(firstAndLast)).toEqual([1]);
  });

  test("is won by exactly one of two runners, and the other writes nothing", async () => {
    const { rows, elsewhere } = await filled("raced");
    const winners = [];

    for (let from = 1; from <= 10; from += 1) {
      const keys = [from * 10, from * 10 + 1];
      const won = await Promise.all(
        [rows, elsewhere].map((store, n) =>
          store.commit(from, at(from + 1), writes("nodes", [{ key: keys[n] }])),
        ),
      );
      expect(won.toSorted()).toEqual([false, true]);
      winners.push({ key: keys[won.indexOf(true)] });
    }

    expect(await rows.find("nodes", { limit: 100 })).toEqual(winners);
  });

  test("that fails midway leaves neither rows nor checkpoint", async () => {
    const { rows } = await filled("failing");
    const change = new Map([...writes("nodes", [{ key: 1 }]), ...writes("undeclared", [{ key: 1 }])]);

    await expect(rows.commit(1, at(2), change)).rejects.toThrow('declares no collection "undeclared"');

    expect(await rows.get("nodes", [1])).toEqual([]);
    expect(await rows.commit(1, at(2), new Map())).toBe(true);
  });
});

describe("a query", () => {
  let rows;
  beforeAll(async () => {
    ({ rows } = await filled("queried", [
      { key: 1, parent: "p", order: "😀", rank: 10, words: ["chess", "t:a.b"] },
      { key: 2, parent: "p", order: "\uff5e", rank: 9, words: ["cheese", "club"] },
      { key: 3, parent: "p", order: "B", rank: null, words: ["chess", "club", "t:axb"] },
      { key: 4, parent: "p", order: "a", words: ["apple", "zebra", "中𠀀"] },
      { key: 5, parent: "q", order: "a", rank: -1.5 },
      { key: 2 ** 40, parent: "p", words: ["club"] },
    ]));
  });

  test.each([
    ["sorts by key", {}, [1, 2, 3, 4, 5, 2 ** 40]],
    ["sorts strings by their UTF-8 bytes", { where: { parent: "p" }, sort: "order" }, [3, 4, 2, 1]],
    ["leaves out rows without the sort field", { sort: "rank", descending: true }, [1, 2, 5]],
    ["has exclusive bounds", { where: { parent: "p" }, sort: "order", above: "B", below: "😀" }, [4, 2]],
    ["stops at its limit", { descending: true, below: 5, limit: 2 }, [4, 3]],
    ["gives nothing for a limit of 0", { limit: 0 }, []],
    ["may have no limit to speak of", { where: { parent: "q" }, limit: Number.MAX_SAFE_INTEGER }, [5]],
    ["needs all its words", { words: [{ text: "chess" }, { text: "club" }] }, [3]],
    ["matches whole words", { words: [{ text: "che" }] }, []],
    ["matches beginnings if asked", { words: [{ text: "che", prefix: true }], above: 1 }, [2, 3]],
    ["does not take two words for one between them", { words: [{ text: "m", prefix: true }] }, []],
    ["takes a dot for a dot", { words: [{ text: "t:a.", prefix: true }] }, [1]],
    ["matches beginnings in any script", { words: [{ text: "中", prefix: true }] }, [4]],
    [
      "gives a row once for any of its words",
      { anyWord: ["chess", "club"], descending: true },
      [2 ** 40, 3, 2, 1],
    ],
    [
      "joins words and fields",
      { where: { parent: "p" }, words: [{ text: "club" }], anyWord: ["cheese", "apple"] },
      [2],
    ],
  ])("%s", async (_, query, keys) => {
    expect((await rows.find("nodes", { limit: 10, ...query })).map(({ key }) => key)).toEqual(keys);
  });

  test("among hundreds at once gets its own answer", async () => {
    const ranks = Array.from({ length: 300 }, (_, n) => n % 12);

    const found = await Promise.all(
      ranks.map((above) => rows.find("nodes", { sort: "rank", above, limit: 1 })),
    );

    const ninth = { key: 2, parent: "p", order: "\uff5e", rank: 9 };
    const tenth = { key: 1, parent: "p", order: "😀", rank: 10 };
    expect(found).toEqual(ranks.map((above) => (above < 9 ? [ninth] : above < 10 ? [tenth] : [])));
  });
});

describe("a generation", () => {
  test("that is promoted drops the older ones of its view, and no others", async () => {
    const neighbour = await filled("switched-too", [{ key: 1 }]);
    const [old, next, later] = [
      await filled("switched", [{ key: 1 }]),
      await filled("switched"),
      await filled("switched"),
    ];

    await views.promote("switched", next.number);
    await views.promote("switched", old.number);
    await views.scrub("switched");

    expect((await standing("switched")).map(({ number, live }) => [number, live])).toEqual([
      [next.number, true],
      [later.number, false],
    ]);
    expect(await neighbour.rows.get("nodes", [1])).toEqual([{ key: 1 }]);
  });

  test("that a newer one has replaced says so to every process, and its number is not used again", async () => {
    const { elsewhere, number } = await filled("dropped", [{ key: 1 }]);
    expect(await elsewhere.get("nodes", [1])).toEqual([{ key: 1 }]);

    const next = await filled("dropped");
    await views.promote("dropped", next.number);

    await expect(elsewhere.get("nodes", [1])).rejects.toThrow(GenerationGone);
    await expect(elsewhere.find("nodes", { limit: 1 })).rejects.toThrow(GenerationGone);
    expect(await elsewhere.commit(1, at(2), writes("nodes", [{ key: 2 }]))).toBe(false);
    expect(next.number).toBeGreaterThan(number);
  });
});
