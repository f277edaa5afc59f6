import { expect, test, vi } from "vitest";
import { emptyStores } from "../support/backend.ts";
import { AWKWARD_JSON, changeAfter, opened } from "../support/backends/opened.ts";

async function twoLogs() {
  const settings = await emptyStores();
  return [(await opened(settings)).log, (await opened(settings)).log];
}

test("a new log is empty", async () => {
  const [log] = await twoLogs();

  expect(await log.head()).toBe(0);
  expect(await log.read(0, 10)).toEqual([]);
});

test("records come back exactly, in order, from any position, to any process", async () => {
  const [log, other] = await twoLogs();
  const records = [...changeAfter(0, 3, AWKWARD_JSON), ...changeAfter(3, 100)];

  expect(await log.append(records.slice(0, 3))).toBe("appended");
  expect(await log.append(records.slice(3))).toBe("appended");

  expect(await other.head()).toBe(103);
  expect(await other.read(0, 1000)).toEqual(records);
  expect(await other.read(1, 3)).toEqual(records.slice(1, 4));
  expect(await other.read(103, 10)).toEqual([]);
  expect(await other.read(500, 10)).toEqual([]);
  expect(await other.read(0, 0)).toEqual([]);
});

test("an append anywhere but at the head is a conflict, and writes nothing", async () => {
  const [log] = await twoLogs();
  expect(await log.append(changeAfter(1, 1))).toBe("conflict");
  await log.append(changeAfter(0, 2));

  for (const position of [0, 1, 3]) expect(await log.append(changeAfter(position, 2))).toBe("conflict");
  expect(await log.append([])).toBe("conflict");
  expect(await log.read(0, 10)).toEqual(changeAfter(0, 2));
});

test("of two processes that append the very same records at once, only one is told so", async () => {
  const logs = await twoLogs();

  for (let head = 0; head < 20; head += 2) {
    const outcomes = await Promise.all(logs.map((log) => log.append(changeAfter(head, 2))));
    expect(outcomes.sort()).toEqual(["appended", "conflict"]);
  }
  expect(await logs[0].head()).toBe(20);
});

test("a large append is taken whole, or refused whole with a limit that then holds", async () => {
  const [log] = await twoLogs();
  const large = (count) => changeAfter(0, count, "x".repeat(100_000));

  const outcome = await log.append(large(15));

  const isRefused = log.appendLimit < 1_500_000;
  expect([outcome, await log.head()]).toEqual(isRefused ? ["too-large", 0] : ["appended", 15]);
  if (isRefused) expect(await log.append(large(Math.floor(log.appendLimit / 100_300)))).toBe("appended");
});

test("a watcher hears of each append by another process", async () => {
  const [log, other] = await twoLogs();
  let seen = 0;
  const stop = log.watch(async () => {
    seen = Math.max(seen, await log.head());
  });

  for (const head of [0, 2, 4]) {
    await other.append(changeAfter(head, 2));
    await vi.waitFor(() => expect(seen).toBe(head + 2), 30_000);
  }
  stop();
});
