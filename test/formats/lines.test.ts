import { expect, test } from "vitest";
import { JoinedLines } from "../../formats/text/joined-lines.ts";
import { nameLines } from "../../formats/text/lines.ts";

test.each([
  [[7, 7], "Line 7"],
  [[9, 3, 8, 8, 7, 12], "Lines 3, 7-9 and 12"],
])("the lines %j are each named once", (numbers, text) => {
  expect(nameLines(numbers)).toBe(text);
});

test.each([
  ["Lines 3, 9-11 and 14: odd.", 'Lines 3 and 9-10 of "a", lines 1 and 4 of "b": odd.'],
  ["Lines 3, 12 and 250 more: odd.", 'Line 3 of "a", line 2 of "b" and 250 more: odd.'],
  ['At line 11: "line 12" is on line 2 too.', 'At line 1 of "b": "line 12" is on line 2 of "a" too.'],
])("%j is told by file", (sentence, told) => {
  const lines = new JoinedLines();
  lines.add({ name: "a" }, 0);
  lines.add({ name: "b" }, 10);

  expect(lines.reworded(sentence)).toBe(told);
});
