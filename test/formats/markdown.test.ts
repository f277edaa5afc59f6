import { beforeAll, expect, test } from "vitest";
import { renderMarkdown } from "../../editors/page/markdown.ts";
import { PUBLISH, read } from "../site/reader.ts";
import { page } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const PLAIN = "here is its plain text";
const sparseTable = `${"|a".repeat(250)}\n${"|-".repeat(250)}\n${"a\n".repeat(250)}\n`;

/** Each is within the limit for a body. */
const GROWING = [
  ["sparse tables", sparseTable.repeat(600)],
  ["links that share a long address", `[a]: /${"x".repeat(400_000)}\n\n${"[a]".repeat(100_000)}`],
];
const FILLING_THE_MEMORY = ["lazy lines in deep quotes", `${">".repeat(50)}${"a\n".repeat(500_000)}`];

let admin, guest;
beforeAll(async () => {
  ({ admin, guest } = await startSite());
  await admin.change(PUBLISH, page("/Ordinary", { body: "*Still* here" }));
});

test.each([...GROWING, FILLING_THE_MEMORY])(
  "a page of %s is shown as plain text, and other pages as usual",
  async (name, text) => {
    await admin.change(page(`/${name}`, { body: `<b>Hello</b>\n\n{{embed /Hidden}}\n\n${text}` }));

    const crafted = await read(guest, `/site/${encodeURIComponent(name)}`);
    const ordinary = await read(guest, "/site/Ordinary");

    expect([PLAIN, "&lt;b&gt;Hello", "Hidden"].map((words) => crafted.text.includes(words))).toEqual([
      true,
      true,
      false,
    ]);
    expect(ordinary.text).toContain("<em>Still</em> here");
  },
);

test.each(GROWING)("a preview of %s is plain text too", (_, text) => {
  expect(renderMarkdown(text).slice(0, 100)).toContain(PLAIN);
});

test("an embed keeps its place inside a list", () => {
  expect(renderMarkdown("- {{embed a}}\n- b").replaceAll("\n", "")).toBe(
    '<ul><li><p class="embed"><em>Embedded here: a</em></p></li><li>b</li></ul>',
  );
});
