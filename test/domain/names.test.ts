import fc from "fast-check";
import { expect, test } from "vitest";
import { isRefusal } from "../../domain/refusal.ts";
import { cleanName, foldName } from "../../domain/tree/names.ts";
import { formatStep, parsePath } from "../../domain/tree/paths.ts";
import { globMatcher } from "../../projections/reading/glob.ts";

test.each([
  ["Chess", "CHESS"],
  ["Straße", "STRASSE"],
  ["Straße", "STRAẞE"],
  ["café", "CAFE\u0301"],
  ["ΟΔΟΣ", "οδοσ"],
  ["ﬁle", "FILE"],
  ["chess", "ch\u200bess\u00ad"],
])("%s and %s are the same name", (a, b) => expect(foldName(a)).toBe(foldName(b)));

test.each([
  ["cafe", "café"],
  ["sıra", "sira"],
  ["a b", "ab"],
])("%s and %s are different names", (a, b) => expect(foldName(a)).not.toBe(foldName(b)));

test("a name is trimmed and composed, and may have 255 characters of any size", () => {
  expect(cleanName("  Cafe\u0301 ")).toBe("Café");
  expect(cleanName("😀".repeat(255))).toBe("😀".repeat(255));
});

test.each(["", "  ", "\u200b", ".", "..", "a\tb", "a\u0000", "x".repeat(256)])("%j is no name", (name) => {
  expect(cleanName(name).code).toBe("invalid");
});

test("any name survives the trip through a path", () => {
  const name = fc
    .string({ unit: fc.constantFrom(..."/[]\\2-a é"), minLength: 1 })
    .map(cleanName)
    .filter((one) => !isRefusal(one));
  const steps = fc.array(fc.record({ name, index: fc.integer({ min: 1, max: 3 }) }));
  fc.assert(
    fc.property(
      steps,
      (given) => void expect(parsePath(`/${given.map(formatStep).join("/")}`)).toEqual(given),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test("a glob has * and ?, and no regard for case", () => {
  const names = ["Chess", "chess club", "Cheese", "a*b", "axb"];
  expect(names.filter(globMatcher("CHES*"))).toEqual(["Chess", "chess club"]);
  expect(names.filter(globMatcher("che??e"))).toEqual(["Cheese"]);
  expect(names.filter(globMatcher("a\\*b"))).toEqual(["a*b"]);
  expect(globMatcher(`${"*a".repeat(100)}b`)("a".repeat(255))).toBe(false);
});
