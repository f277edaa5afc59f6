import fc from "fast-check";
import { expect, test } from "vitest";
import { diffLines } from "../../domain/line-diff.ts";

const text = (lines) => lines.map((line) => `${line}\n`).join("");

test("a diff of lines holds both texts", () => {
  const lines = fc.array(fc.constantFrom("a", "b", "c", ""), { maxLength: 12 });
  const property = fc.property(lines, lines, (before, after) => {
    const diff = diffLines(text(before), text(after));
    const without = (left) => diff.filter(({ mark }) => mark !== left).map((line) => line.text);
    expect([without("added"), without("removed")]).toEqual([before, after]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("lines between two edits count as unchanged", () => {
  const diff = diffLines(text(["a", "b", "c", "d"]), text(["x", "b", "c", "y"]));

  expect(diff.map(({ mark }) => mark)).toEqual(["removed", "added", "same", "same", "removed", "added"]);
});
