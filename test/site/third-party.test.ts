import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { create, page } from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { found, jsonLd, listed, PUBLISH, read } from "./reader.ts";

const EDITOR = fileURLToPath(new URL("./recipes-editor.js", import.meta.url));
const details = (text) => found(text, /<d[td]>([^<]*)/g);

let site;
beforeAll(async () => {
  site = await startSite({ args: ["--editor", EDITOR] });
  const fields = { properties: { serves: "<4>", supplier: "The market" }, body: "Stir well." };
  await site.admin.change(
    PUBLISH,
    create("menu", "/Dinner", fields),
    create("recipe", "/Dinner/Soup", fields),
    create("flop", "/Dinner/Souffle", fields),
    page("/Today", { body: "{{embed /Dinner/Souffle}}\n\n{{embed /Dinner/Soup}}" }),
  );
});

test("a kind renders itself, from the properties that the reader may read", async () => {
  const { text } = await read(site.guest, "/site/Dinner/Soup");
  const { "@type": type, recipeYield } = await jsonLd(site.guest, "/site/Dinner/Soup");

  expect(text).toContain('<p class="serves">&lt;4&gt;</p>');
  expect(text).toContain('typeof="Recipe"');
  expect([type, recipeYield]).toEqual(["Recipe", "<4>"]);
});

test("a kind without a renderer shows its properties, text and children", async () => {
  const { text } = await read(site.admin, "/site/Dinner");

  expect(details(text)).toEqual(["Serves", "<4>"]);
  expect(text).toContain("Stir well.");
  expect(listed(text)).toEqual(["Soup", "Souffle"]);
});

test("a renderer that throws gives a plain page, and the log gets the cause", async () => {
  const { status, text } = await read(site.guest, "/site/Today");

  expect(status).toBe(200);
  expect(text).toMatch(/in plain form[\s\S]*Stir well\.[\s\S]*class="serves"/);
  expect(text).not.toContain("oven");
  await expect.poll(() => site.stderr(), { timeout: 30_000 }).toContain("The oven is cold.");
});

test("nodes stay within reach when their editor is gone", async () => {
  await site.restart({ args: [] });

  const { text } = await read(site.guest, "/site/Dinner");

  expect(details(text)).toEqual(["serves", "<4>"]);
  expect(listed(text)).toEqual(["Soup", "Souffle"]);
  expect((await read(site.guest, "/site/Dinner?file=body")).text).toBe("Stir well.");
});
