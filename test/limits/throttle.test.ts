import { afterEach, expect, test, vi } from "vitest";
import { Throttle } from "../../api/sign-in/throttle.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { openTestDesk } from "../support/desk.ts";

const DAY = 24 * 3600_000;
const right = async () => true;
const wrong = async () => false;

async function throttleWith(limits) {
  return new Throttle((await openTestDesk()).vault.records, { ...DEFAULT_LIMITS, ...limits });
}

afterEach(() => vi.useRealTimers());

test("an address has one password checked at a time, so that another address need not wait for its guesses", async () => {
  const throttle = await throttleWith();
  let begun = 0;
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const slow = () => {
    begun += 1;
    return finished;
  };
  const flood = Array.from({ length: 24 }, (_, index) => throttle.attempt("192.0.2.1", `name${index}`, slow));

  expect(await throttle.attempt("192.0.2.2", "ann", right)).toBe(true);

  expect(begun).toBe(1);
  finish(false);
  expect(await Promise.all(flood)).toEqual(Array(24).fill(false));
});

test.each([
  ["after a minute", 61_000],
  ["when the clock that dated them is put back", -DAY],
])("failures stop counting %s", async (_, shift) => {
  const throttle = await throttleWith({ failedSignInsPerAddress: 1 });
  await throttle.attempt("192.0.2.1", "ann", wrong);
  expect((await throttle.attempt("192.0.2.1", "bob", right)).code).toBe("rate-limited");

  vi.setSystemTime(Date.now() + shift);

  expect(await throttle.attempt("192.0.2.1", "bob", right)).toBe(true);
});
