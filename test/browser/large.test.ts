import { beforeAll, describe, expect, test } from "vitest";
import { button, choose, eventually, explore, field, item, noBrowser } from "../support/browser.ts";
import { fillLarge, LARGE } from "../support/edits/large.js";
import { startSite } from "../support/site.ts";

/** Counts the items in all the answers that a tab gets, from its next load on. */
async function watchFetching(tab) {
  const answers = [];
  tab.on("response", (response) => {
    if (/\/(children|threads)\?/.test(response.url())) {
      answers.push(response.json().catch(() => ({ items: [] })));
    }
  });
  await tab.reload();
  return async () => (await Promise.all(answers)).reduce((sum, { items }) => sum + items.length, 0);
}

describe.skipIf(noBrowser)("20,000 of a kind", () => {
  let site;

  beforeAll(async () => {
    site = await startSite();
    await fillLarge(site.admin);
  });

  test("a folder fetches and draws only what is in view, also at its end", async () => {
    const tab = await explore(site.admin, "/Folder");
    const fetched = await watchFetching(tab);

    await item(tab, "Item 1").click();
    await tab.getByText("20,000 items").waitFor();
    await tab.keyboard.press("End");
    await tab.getByRole("row", { name: `Item ${LARGE}`, selected: true }).waitFor();

    expect(await tab.getByRole("row").count()).toBeLessThan(50);
    expect(await fetched()).toBeLessThan(500);
  });

  test("what is made in it is brought into view, ready to be named", async () => {
    const tab = await explore(site.admin, "/Folder");

    await choose(tab, "New", "Page");
    await field(tab, "New name").fill("Last");
    await tab.keyboard.press("Enter");

    await tab.getByRole("row", { name: "Last", selected: true }).waitFor();
    await tab.keyboard.press("Control+z");
    await tab.keyboard.press("Control+z");
    await tab.getByText("20,000 items").waitFor();
  });

  test("a board fetches and draws only the threads in view, and more as it scrolls", async () => {
    const tab = await explore(site.admin, "/Board");
    const fetched = await watchFetching(tab);
    const threads = tab.getByRole("list", { name: "Threads" });

    await threads.getByText(`Subject ${LARGE}`).hover();
    await eventually(async () => {
      await tab.mouse.wheel(0, 400);
      return threads.getByText(`Subject ${LARGE - 70}`).count();
    }).toBe(1);

    expect(await threads.getByRole("link").count()).toBeLessThan(40);
    expect(await fetched()).toBeLessThan(300);
    await button(tab, "Contents").click();
    await tab.getByText("20,000 items").waitFor();
  });
});
