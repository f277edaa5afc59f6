import fc from "fast-check";
import { expect, test } from "vitest";
import { Spool } from "../../formats/spool.ts";

test("a spool gives back what it was given, in order and by place", async () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("", "a\0b", "é’".repeat(100_000)));
  const item = fc.record({ text: fc.oneof(text, fc.integer()), other: text }, { requiredKeys: ["other"] });
  const items = fc.sample(item, { seed: 21, numRuns: 100 });
  const spool = new Spool();

  const places = items.map((one) => spool.add(one));

  expect([...spool]).toEqual(items);
  expect(places.reverse().map((place) => spool.at(place))).toEqual(items.reverse());
  await spool.close();
});
