import fc from "fast-check";
import { expect, test } from "vitest";
import { byThread, markOf, marksIn, withMark } from "../../api/catching-up/mark-list.ts";

test("each thread has the last mark that it was given, even if its id begins another's", () => {
  const thread = fc.constantFrom("2-1-1", "2-1-11", "2-1-111", "12-1-1", "2-11-1");
  const visits = fc.array(fc.tuple(thread, fc.integer({ min: 1, max: 120 })));

  fc.assert(
    fc.property(visits, (all) => {
      const marks = all.reduce((so, [id, mark]) => withMark(so, id, mark), marksIn());
      const expected = Object.fromEntries(all);
      expect([byThread(marks).threads, marks.count]).toEqual([expected, Object.keys(expected).length]);
      expect(markOf(marks, "2-1-1")).toBe(expected["2-1-1"] ?? 0);
    }),
    { seed: 22 },
  );
});

test("past a thousand threads, the oldest mark becomes the floor", () => {
  const threads = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`2-1-${at + 10}`, at + 10]));

  const marks = withMark(marksIn({ v: 1, floor: 3, threads }), "2-1-5000", 5001);

  expect(marks).toMatchObject({ floor: 10, count: 1000 });
  expect(["2-1-4", "2-1-11", "2-1-5000"].map((id) => markOf(marks, id))).toEqual([10, 11, 5001]);
});
