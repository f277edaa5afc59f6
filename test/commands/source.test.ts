import fs from "node:fs";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { spoolSource } from "../../formats/source.ts";

test("a spooled source has all the chunks in their order", async () => {
  const chunks = Array.from({ length: 3000 }, (_, at) => Buffer.alloc(at, at));

  const source = await spoolSource(chunks, "many");

  expect((await buffer(source.open())).equals(Buffer.concat(chunks))).toBe(true);
  await source.close();
});

// By a second close, the descriptor may be another file's.
test("a stream that fails gives its own error, and only its handle closes the file", async () => {
  const closeByNumber = vi.spyOn(fs, "close");
  onTestFinished(() => closeByNumber.mockRestore());
  async function* failing() {
    yield Buffer.from("Begun");
    await setTimeout(20);
    throw new Error("Cut off");
  }

  await expect(spoolSource(failing(), "cut")).rejects.toThrow("Cut off");

  expect(closeByNumber).not.toHaveBeenCalled();
});
