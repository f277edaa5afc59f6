import fc from "fast-check";
import { expect, test } from "vitest";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { NodeTable } from "../../domain/tree/node-table.ts";
import { PackedPosts } from "../../domain/tree/packing/packed-posts.ts";
import { packPost } from "../../domain/tree/packing/post-record.ts";

const AT = "2026-12-20T09:30:00.000Z";
const digits = (length) => fc.stringMatching(new RegExp(`^[0-9a-f]{${length}}$`));
const usualRef = fc.record({ id: digits(16).map((random) => `0mjcv1x2k${random}`), hash: digits(64) });
const ref = fc.oneof(
  { weight: 5, arbitrary: usualRef },
  { weight: 1, arbitrary: fc.record({ id: fc.string(), hash: fc.string() }) },
);
const time = fc.oneof(
  fc.constantFrom(AT, "2026-12-20", ""),
  fc.date({ noInvalidDate: true }).map((date) => date.toISOString()),
);
const BOARDS = ["2-1-2", "2-2-300"];
const THREADS = ["2-1-10", "2-1-600"];
const pointer = fc.constantFrom(...THREADS, "2-1-007", "soup", 5);

const posts = fc
  .record(
    {
      id: fc.constantFrom(...THREADS, "2-1-11", "2-2-255", "2-1-256", "300-1-70000"),
      kind: fc.constantFrom("message", "message", "review"),
      name: fc.constant(""),
      naming: fc.constant("subject"),
      parent: fc.constantFrom(...BOARDS),
      order: fc.stringMatching(/^[a-z0-9]{2,200}$/),
      status: fc.constantFrom("live", "deleted", "purged"),
      properties: fc.record(
        { replyTo: pointer, thread: pointer, date: time, closed: fc.boolean() },
        { requiredKeys: [] },
      ),
      version: fc.constantFrom(1, 2, 70_000),
      createdAt: time,
      createdBy: fc.constantFrom("2", "4711"),
      updatedAt: time,
      updatedBy: fc.constantFrom("2", "4711"),
      content: fc.record({ subject: ref, body: ref, author: ref, "attachment-1": ref }, { requiredKeys: [] }),
      writtenBy: fc.constant("9"),
      origin: fc.string({ unit: "grapheme" }),
      token: fc.nat(),
    },
    {
      requiredKeys:
        "id kind name naming parent order status properties version createdAt createdBy updatedAt updatedBy".split(
          " ",
        ),
    },
  )
  .map((post) => JSON.parse(JSON.stringify(post)));

const idsOf = (found) => Array.from(found, ({ id }) => id).sort();

function expectHolds(table, written) {
  const latest = [...new Map(written.map((post) => [post.id, post])).values()];
  for (const post of latest) expect(table.get(post.id)).toEqual(post);
  expect(idsOf(table.values())).toEqual(idsOf(latest));
  for (const board of BOARDS)
    expect(idsOf(table.postsIn(board))).toEqual(idsOf(latest.filter(({ parent }) => parent === board)));
  for (const id of THREADS)
    expect(idsOf(table.postsOfThread(id))).toEqual(idsOf(latest.filter((post) => threadOf(post) === id)));
}

function plainPost(entry, more = {}) {
  const [slot] = fc.sample(usualRef, { seed: 1, numRuns: 1 });
  return {
    ...{ id: `2-1-${entry}`, kind: "message", name: "", naming: "subject", parent: BOARDS[0], order: "c1x9" },
    ...{ status: "live", version: 1, createdAt: AT, createdBy: "4711", updatedAt: AT, updatedBy: "4711" },
    properties: { replyTo: "2-1-999990", thread: "2-1-999900" },
    content: { subject: slot, body: slot },
    ...more,
  };
}

test("any post comes back as it went in, from the table, from a draft and from a snapshot's pages", () => {
  const some = fc.array(posts, { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(some, some, (earlier, later) => {
      const table = new NodeTable();
      for (const post of earlier) table.set(post.id, post);
      const { pages } = table.contents();
      const draft = table.draft();
      for (const post of later) draft.set(post.id, post);

      expectHolds(draft, [...earlier, ...later]);
      expectHolds(table, earlier);
      draft.commit();
      expectHolds(table, [...earlier, ...later]);

      const loaded = new PackedPosts();
      for (const [number, bytes] of pages) loaded.addPage(number, Buffer.from(bytes));
      expectHolds(new NodeTable(undefined, loaded), earlier);
    }),
    { seed: 15, numRuns: 60 },
  );
});

test("a reply takes under 140 bytes, and editing it again and again takes no more memory", () => {
  const table = new NodeTable();
  const post = plainPost(1_000_000);
  for (let version = 1; version < 1000; version += 1) table.set(post.id, { ...post, version });

  expect(packPost(post).length).toBeLessThan(140);
  expect(table.contents().others).toEqual([]);
  expect(table.contents().pages[0][1].length).toBeLessThan(5000);
});

test("an id with another service's prefix names nothing", () => {
  const table = new NodeTable();
  table.set("2-1-11", plainPost(11));

  expect([table.get("1-1-11"), table.get("2-2-11"), table.get("")]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("a draft that outgrows its loose posts still reads, lists and commits the newest of each", () => {
  const table = new NodeTable();
  const draft = table.draft();
  const post = plainPost(1000);
  for (let entry = 1000; entry < 18_000; entry += 1)
    draft.set(`2-1-${entry}`, { ...post, id: `2-1-${entry}` });
  draft.set(post.id, { ...post, parent: BOARDS[1] });

  expect([...draft.postsIn(BOARDS[0])]).toHaveLength(16_999);
  expect(table.get(post.id)).toBeUndefined();
  draft.commit();
  expect(idsOf(table.postsIn(BOARDS[1]))).toEqual([post.id]);
  expect(table.keys()).toHaveLength(17_000);
});

test("the quick walk leaves out plain posts, but no post with a mark or without a known writer", () => {
  const table = new NodeTable();
  const { content } = plainPost(1);
  const imported = { content: { ...content, author: content.body } };
  const all = [
    plainPost(11),
    plainPost(12, { token: 4 }),
    plainPost(13, imported),
    plainPost(14, { ...imported, writtenBy: "9" }),
  ];
  for (const post of all) table.set(post.id, post);

  expect(idsOf(table.withoutPlainPosts())).toEqual(["2-1-12", "2-1-13"]);
});
