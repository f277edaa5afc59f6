import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { markdownFromHtml } from "../../formats/markdown/from-html.ts";
import "../../formats/registry.ts";

const require = createRequire(import.meta.url);
const isLoaded = () => require.resolve("turndown") in require.cache;

test("the HTML converter is loaded by the first text that needs it, and not with the formats", () => {
  expect(isLoaded()).toBe(false);

  expect([markdownFromHtml("<b>Bold</b>"), isLoaded()]).toEqual(["**Bold**", true]);
});
