import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { oneAhead } from "../../commands/jobs/one-ahead.ts";

async function* failingAtThird(seen) {
  try {
    yield* [1, 2];
    throw new Error("unreadable");
  } finally {
    seen.push("closed");
  }
}

test("a fault in making the next slice waits until the present one is written", async () => {
  const seen = [];

  await expect(async () => {
    for await (const item of oneAhead(failingAtThird(seen))) seen.push(await setTimeout(20, item));
  }).rejects.toThrow("unreadable");

  expect(seen.filter(Number)).toEqual([1, 2]);
});

test.each([1, 2])("a job that stops at slice %i closes its file, and keeps its own fault", async (last) => {
  const seen = [];

  await expect(async () => {
    for await (const item of oneAhead(failingAtThird(seen))) if (item === last) throw new Error("refused");
  }).rejects.toThrow("refused");

  expect(seen).toEqual(["closed"]);
});
