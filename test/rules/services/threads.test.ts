import { expect, test } from "vitest";
import { threadOf } from "../../../domain/threads/thread-of.ts";
import { brokenRules } from "../../../domain/tree/invariants.ts";
import {
  board,
  delegate,
  deleteThread,
  folder,
  lock,
  merge,
  move,
  moveThread,
  post,
  purge,
  remove,
  reply,
  restore,
  restoreThread,
  set,
  split,
} from "../../support/commands.js";
import { erase, given, member, refused } from "../../support/given.ts";

/** Ann began a thread on /A, Bob answered twice, and Ann began another on /B. Hal hosts both boards, and Ida only /A. */
async function forum(...more) {
  const site = await given(
    ...["/A", "/B", "/Secret"].map((path) => board(path)),
    folder("/Files"),
    ...["ann", "bob"].map((login) => member(login)),
    member("hal", { "/A": "host", "/B": "host", "/Files": "host" }),
    member("ida", { "/A": "host" }),
    delegate("/Secret", "hal", "host", { private: true }),
    more,
  );
  const first = await site.as("ann").make(post("/A", "Modems"));
  const second = await site.as("bob").make(reply("/A", first));
  const third = await site.as("bob").make(reply("/A", second));
  const other = await site.as("ann").make(post("/B", "Cables"));
  const node = (id) => site.state.nodes.get(id);
  const places = (...ids) => ids.map((id) => node(node(id).parent).name);
  const all = [first, second, third];
  return { site, hal: site.as("hal"), first, second, third, other, all, node, places };
}

test("one event moves a whole thread, with its messages in the trash", async () => {
  const { site, hal, first, third, all, places } = await forum();
  await site.as("bob").change(remove(third));

  const { events } = await hal.change(moveThread(first, "/B"));

  expect(events).toMatchObject([{ type: "NodeMoved", thread: first }]);
  expect(places(...all)).toEqual(["B", "B", "B"]);
  expect(brokenRules(site.state)).toEqual([]);
  expect((await hal.decide(moveThread(first, "/B"))).events).toEqual([]);
});

test("moving a first message moves its thread, out of the trash too, and moving a reply moves that alone", async () => {
  const { site, first, second, third, all, places } = await forum();

  await site.admin.change(move(first, "/Secret"));
  expect(places(...all)).toEqual(["Secret", "Secret", "Secret"]);
  expect(site.as("bob").node(second)).toBeUndefined();

  await site.admin.change(remove(first), restore(first, { parent: "/B" }), move(third, "/A"));
  expect(places(...all)).toEqual(["B", "B", "A"]);
});

test("a reply that was moved away alone is a thread that a host can move back", async () => {
  const { site, hal, third, all, places } = await forum();
  await site.admin.change(move(third, "/B"));

  await hal.change(moveThread(third, "/A"));

  expect(places(...all)).toEqual(["A", "A", "A"]);
});

test("moving, splitting and merging need host on both boards", async () => {
  const { site, first, second, other } = await forum();

  for (const command of [
    moveThread(first, "/B"),
    split([second], "S", "/B"),
    merge(first, other),
    merge(other, first),
  ]) {
    expect(await site.as("ida").decide(command)).toEqual(refused("forbidden", "needs the level host"));
    expect(await site.as("hal").outcome(command)).toBe("ok");
  }
  expect(await site.as("ida").outcome(moveThread(first, "/Secret"))).toBe("not-found");
});

test("only a manager takes a thread or a part of it out of a private area, and its trash stays there", async () => {
  const { site, hal, first, second, third, other } = await forum();
  await hal.change(moveThread(first, "/Secret"));
  await site.admin.change(remove(third));

  for (const command of [moveThread(first, "/A"), split([second], "S", "/A"), merge(first, other)]) {
    expect(await hal.decide(command)).toEqual(refused("forbidden", "out of a private area"));
  }
  await site.admin.change(moveThread(first, "/A"));
  expect(await site.as("sysop").outcome(restore(third))).toBe("not-found");
  expect(await site.admin.outcome(restore(third))).toBe("ok");
});

test("a thread that was in the trash when its board left a private area is not for the new hosts to restore", async () => {
  const { site, hal } = await forum(board("/Secret/Inner"));
  const thread = await hal.make(post("/Secret/Inner", "Plans"));
  await hal.change(deleteThread(thread));
  await site.admin.change(move("/Secret/Inner", "/A"));

  expect(await site.as("ida").outcome(restoreThread(thread))).toBe("not-found");
  expect(await hal.decide(restoreThread(thread))).toEqual(refused("forbidden", "out of a private area"));
  expect(await site.admin.outcome(restoreThread(thread))).toBe("ok");
});

test("a thread goes only on a board, and a lock on one of its messages holds it", async () => {
  const { site, hal, first, third, other } = await forum();
  expect(await hal.outcome(moveThread(first, "/Files"))).toBe("wrong-parent");

  await site.admin.change(lock(third));

  for (const command of [moveThread(first, "/B"), deleteThread(first), split([third]), merge(first, other)]) {
    expect(await hal.outcome(command)).toBe("locked");
  }
});

test("restoring a thread brings back what went with it, and not what was deleted before", async () => {
  const { site, hal, first, all, node } = await forum();
  await site.as("ann").change(remove(first));

  await hal.change(deleteThread(first));
  expect((await hal.decide(deleteThread(first))).events).toEqual([]);
  expect(await hal.decide(moveThread(first, "/B"))).toEqual(refused("not-found", "has been deleted"));
  expect(await site.as("bob").outcome(restoreThread(first))).toBe("not-found");
  await hal.change(restoreThread(first));

  expect(all.map((id) => node(id).status)).toEqual(["deleted", "live", "live"]);
});

test("in the trash, a deleted thread's first message stands for all of it", async () => {
  const { site, hal, first, second, all, node } = await forum();
  await hal.change(deleteThread(first));

  expect(await site.admin.decide(restore(second))).toEqual(refused("parent-deleted", "Restore the thread"));
  await site.admin.change(restore(first));
  expect(all.map((id) => node(id).status)).toEqual(["live", "live", "live"]);

  await site.admin.change(deleteThread(first), purge(first));
  expect(all.map((id) => [node(id).status, node(id).content])).toEqual(Array(3).fill(["purged", undefined]));
});

test.each([
  ["deleted", []],
  ["purged", [purge]],
])(
  "a thread whose first message is %s stays closed, and can be reopened, pinned and moved",
  async (_, then) => {
    const { site, hal, first, second, places } = await forum();
    await hal.change(set(first, { closed: true }));
    await site.admin.change(
      remove(first),
      then.map((command) => command(first)),
    );

    expect(await site.as("bob").outcome(reply("/A", second))).toBe("thread-closed");
    expect(await site.as("bob").outcome(set(first, { closed: null }))).toBe("forbidden");
    expect(await site.as("nobody").outcome(set(first, { closed: null }))).toBe("not-found");
    await hal.change(set(first, { closed: null, pinned: true }), moveThread(first, "/B"));
    expect(await site.as("bob").outcome(reply("/B", second))).toBe("ok");
    expect(places(first, second)).toEqual(["B", "B"]);
  },
);

test("a purged first message keeps its subject alone, until the rest of the thread or its board is purged", async () => {
  const { site, first, second, third, node } = await forum();
  await site.admin.change(remove(first), purge(first), remove(second), purge(second));
  expect(Object.keys(node(first).content)).toEqual(["subject"]);

  for (const last of [third, node(first).parent]) {
    const { events } = await site.admin.decide(remove(last), purge(last));
    expect(events).toContainEqual({ type: "NodePurged", node: first, name: "", parent: node(first).parent });
  }
});

test("the oldest message of a split begins the new thread, under the subject given", async () => {
  const { site, hal, first, second, third, all, node, places } = await forum();

  const id = await hal.make(split([third, second, third], "Baud", "/B"));

  expect(id).toBe(second);
  expect(all.map((one) => threadOf(node(one)))).toEqual([first, second, second]);
  expect(node(second).properties).toEqual({});
  expect(places(...all)).toEqual(["A", "B", "B"]);
  expect([...(await site.vault.texts([node(second).content.subject.id])).values()]).toEqual(["Baud"]);
});

test("a merged thread's messages answer the other, and its old id no longer acts on anything", async () => {
  const { hal, first, other, all, node, places } = await forum();

  await hal.change(merge(first, other));

  expect(all.map((id) => threadOf(node(id)))).toEqual([other, other, other]);
  expect(node(first).properties.replyTo).toBe(other);
  expect(places(...all)).toEqual(["B", "B", "B"]);
  expect(await hal.decide(deleteThread(first))).toEqual(
    refused("invalid", `is a reply in the thread ${other}`),
  );
});

test("a merge or a split that makes no sense is refused with the cause", async () => {
  const { site, hal, first, second, other } = await forum();
  const elsewhere = await hal.make(reply("/B", other));

  expect(await hal.decide(merge(first, first))).toEqual(refused("invalid", "cannot be merged into itself"));
  expect(await hal.decide(split([second, elsewhere]))).toEqual(refused("invalid", "in different threads"));
  expect(await hal.decide(split([first, second]))).toEqual(refused("invalid", "began its thread"));
  expect(await hal.decide(split([second], " "))).toEqual(refused("invalid", "a subject"));
  expect(await hal.decide(split(["/B"]))).toEqual(refused("invalid", "is no message"));
  expect(await hal.outcome(split([]))).toBe("invalid");
  expect(await hal.outcome(deleteThread("/A"))).toBe("not-found");
  await site.admin.change(remove(other));
  expect(await hal.decide(split([elsewhere]))).toEqual(
    refused("invalid", "all the messages of their thread"),
  );
  await site.admin.change(erase("bob"));
  expect(await hal.decide(split([second]))).toEqual(refused("erased", "author has been erased"));
});

test("a thread of 12,000 messages is one small event", async () => {
  const { site, hal, first } = await forum();
  for (let run = 0; run < 12; run += 1) await site.admin.change(Array(1000).fill(reply("/A", first)));

  const { events } = await hal.change(moveThread(first, "/B"));

  expect(events).toHaveLength(1);
  expect(JSON.stringify(events).length).toBeLessThan(30_000);
  expect([...site.state.nodes.postsIn(hal.node("/B").id)]).toHaveLength(12_004);
});
