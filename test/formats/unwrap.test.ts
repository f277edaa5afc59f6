import { expect, test } from "vitest";
import { unwrapped } from "../../formats/markdown/unwrap.ts";

test.each([
  ["a paragraph", "One\ntwo \n three\n\nFour", "One two three\n\nFour"],
  ["a quotation", "> One\n> two\nthree\n>\n> Four", "> One two three\n>\n> Four"],
  [
    "a list's items",
    "1. One\n   two\n2. Three\n   - four\n     five",
    "1. One two\n2. Three\n   - four five",
  ],
  ["what follows a hard break", "> One  \n> two\n> three\\\n> four", "> One  \n> two three\\\n> four"],
])("the lines of %s are joined", (_, typed, joined) => {
  expect(unwrapped(typed)).toBe(joined);
});

test.each([
  "```\none\ntwo\n```",
  "Code:\n\n    one\n    two",
  "Title\n=====\nText",
  "| a | b |\n| - | - |\n| 1 | 2 |",
  "[a]\n\n[a]: https://example.org/a\n[b]: https://example.org/b",
])("the lines of %j are not", (typed) => {
  expect(unwrapped(typed)).toBe(typed);
});
