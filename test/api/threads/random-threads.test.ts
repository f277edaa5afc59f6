import fc from "fast-check";
import { expect, test } from "vitest";
import {
  board,
  deleteThread,
  merge,
  move,
  moveThread,
  purge,
  remove,
  restore,
  restoreThread,
  set,
  split,
} from "../../support/commands.js";
import { randomMoves, seeded } from "../../support/edits/random-edits.js";
import { eventually } from "../../support/eventually.ts";
import { serveDesk } from "../../support/served-desk.ts";

const pick = (items, number) => items[number % items.length];
const threadOf = ({ id, properties }) => properties.thread ?? id;

const MAKERS = [
  ...Array(2).fill(({ place, date }) => ({
    type: "ImportMessage",
    board: place,
    subject: date,
    body: "",
    author: "A",
    date,
  })),
  ...Array(6).fill(({ one, date }) => ({
    type: "ImportMessage",
    board: one.parent,
    replyTo: one.id,
    subject: date,
    body: "",
    author: "A",
    date,
  })),
  ({ one, place }) => move(one.id, place),
  ...Array(2).fill(({ one, boards }) =>
    moveThread(
      threadOf(one),
      boards.find((id) => id !== one.parent),
    ),
  ),
  ({ one }) => remove(one.id),
  ({ one }) => remove(threadOf(one)),
  ({ trashed }) => restore(trashed.id),
  ({ trashed }) => purge(trashed.id),
  ({ one }) => deleteThread(threadOf(one)),
  ({ trashed, gone }) => restoreThread(threadOf(gone ?? trashed)),
  ({ one, n }) => set(threadOf(one), { pinned: n % 3 > 0 || null }),
  ({ one, two }) => merge(threadOf(one), threadOf(two)),
  ...Array(2).fill(({ one, live, place }) =>
    split(
      live
        .filter((other) => other.properties.thread === threadOf(one) && other.parent === one.parent)
        .slice(-2)
        .map(({ id }) => id),
      "Aside",
      place,
    ),
  ),
];

test("under random work on threads, the lists agree with the messages, an undo puts all back, and the past and a rebuild show the same", async () => {
  const { admin, desk } = await serveDesk();
  const counts = {};
  const seen = [];
  const childrenOf = (id, at) => admin.all(`/nodes/${id}/children`, { at });
  const outline = (messages) => messages.map(({ id, name, properties }) => ({ id, name, properties }));

  /** The threads of a board, which must be just what its messages come to. */
  async function threadsOn(id) {
    const messages = await childrenOf(id);
    const threads = await admin.all(`/boards/${id}/threads`);
    const newestFirst = messages.toSorted((a, b) => b.properties.date.localeCompare(a.properties.date));
    const expected = [...new Set(newestFirst.map(threadOf))].map((thread) => {
      const own = newestFirst.filter((one) => threadOf(one) === thread);
      const opener = desk.replica.site.nodes.get(thread);
      const pinned = opener.properties.pinned === true && opener.parent === id && threadOf(opener) === thread;
      return {
        id: thread,
        messages: own.length,
        lastPost: own[0].id,
        lastPostAt: own[0].properties.date,
        pinned,
      };
    });
    expect(threads).toMatchObject(expected.sort((a, b) => b.pinned - a.pinned));
    return {
      messages: outline(messages),
      threads: threads.map(({ id: thread, subject }) => [thread, subject]),
    };
  }

  const property = fc.asyncProperty(randomMoves(70), async (moves) => {
    const boards = (await admin.change(board(`/A${seen.length}`), board(`/B${seen.length}`))).results.map(
      ({ id }) => id,
    );
    const look = () => Promise.all(boards.map(threadsOn));
    const ids = [];
    let before = await look();
    for (const [index, [kind, a, b, n, m]] of moves.entries()) {
      const nodes = ids.map((id) => desk.replica.site.nodes.get(id));
      const [live, trash] = ["live", "deleted"].map((status) =>
        nodes.filter((node) => node.status === status),
      );
      const date = new Date(Date.UTC(2000, 0, 1 + (n % 99), 0, index)).toISOString();
      const drawn = {
        one: pick(live, a),
        two: pick(live, b),
        trashed: pick(trash, a) ?? pick(live, a),
        live,
        gone: trash.find(({ deletedWith }) => deletedWith),
        boards,
        place: pick(boards, b),
        n,
        date,
      };
      const command = (drawn.one ? pick(MAKERS, kind) : MAKERS[0])(drawn);
      const { status, body } = await admin.send("POST", "/changes", { json: { commands: [command] } });
      expect(status, JSON.stringify([command, body])).toBeLessThan(500);
      if (!body.change) continue;
      counts[command.type] = (counts[command.type] ?? 0) + 1;
      if (command.type === "ImportMessage") ids.push(body.results[0].id);
      const after = await look();
      if (m % 3 > 0 || !/Thread|MoveNode/.test(command.type)) {
        if (command.type !== "ImportMessage") seen.push({ boards, at: body.position, lists: after });
        before = after;
        continue;
      }
      await admin.change({ type: "Undo", change: body.change });
      expect(await look(), `undoing ${JSON.stringify(command)}`).toEqual(before);
      counts.Undo = (counts.Undo ?? 0) + 1;
    }
    seen.push({ boards, lists: before });
  });
  await fc.assert(property, seeded(Number(process.env.SYSOP_TEST_SEED ?? 15), 3));

  await admin.ok("POST", "/views/rebuild");
  await eventually(async () => [
    ...new Set((await admin.get("/views")).items.map(({ state }) => state)),
  ]).toEqual(["live"]);
  for (const { boards, at, lists } of seen) {
    if (at === undefined) expect(await Promise.all(boards.map(threadsOn))).toEqual(lists);
    // A purge or a split has since changed what some subjects read as, so the past is compared without them.
    const nameless = (messages) => messages.map(({ id, properties }) => ({ id, properties }));
    for (const [index, id] of boards.entries())
      expect(nameless(await childrenOf(id, at))).toEqual(nameless(lists[index].messages));
  }
  expect((await desk.verify()).findings).toEqual([]);
  const wanted =
    "MoveNode MoveThread DeleteThread RestoreThread SplitThread MergeThreads PurgeNode SetProperties Undo".split(
      " ",
    );
  expect(wanted.filter((type) => !(counts[type] >= 2))).toEqual([]);
});
