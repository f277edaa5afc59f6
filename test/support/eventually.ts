import { expect } from "vitest";

/** `await eventually(read).toEqual(...)`: for what happens in the background, however slow the machine. */
export function eventually(read) {
  return expect.poll(read, { timeout: 60_000, interval: 50 });
}
