import { beforeAll, describe, expect, test } from "vitest";
import { button, eventually, explore, field, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { board, page, post, reply } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const marks = (tab) => tab.locator("mark").allTextContents();

describe.skipIf(noBrowser)("search", () => {
  let site;
  let answer;

  beforeAll(async () => {
    site = await startSite();
    const { results } = await site.admin.change(
      board("/Hardware"),
      page("/Buying guide", { body: "Any MODEM with a speaker will do." }),
      post("/Hardware", "Which modem for a noisy line?", "My old modem drops the call.", { ref: "q" }),
      reply("/Hardware", "$q", "Try <b>modems</b> with error correction."),
    );
    answer = results.at(-1).id;
  });

  test("on the site, hits are grouped by thread, lead to the very post, and can be filtered without scripts", async () => {
    const tab = await visit(site.admin, "/site/?q=modem");

    expect(await tab.locator(".hits h2").allInnerTexts()).toEqual([
      "Which modem for a noisy line?",
      "Buying guide",
    ]);
    expect(await tab.locator(".hit p").allInnerTexts()).toContain("Try <b>modems</b> with error correction.");
    expect(decodeURIComponent(await tab.locator(".hit a").last().getAttribute("href"))).toBe(
      `/site/Hardware/[${answer}]#post-${answer}`,
    );
    await tab.getByText("Filters").click();
    expect(await seriousFaults(tab)).toEqual([]);
    await tab.getByLabel("Kind").selectOption("Page");
    await button(tab, "Find").click();
    await eventually(() => marks(tab)).toEqual(["MODEM"]);

    await tab.goto(`${new URL(tab.url()).origin}/site/?q=modem&from=soon`);
    expect(await tab.getByRole("alert").textContent()).toContain('"from" must be a day');
  });

  test("in the editor, likewise", async () => {
    const tab = await explore(site.admin, "/");
    await field(tab, "Search").fill("modem");
    await tab.keyboard.press("Enter");

    await eventually(() => marks(tab)).toEqual(["modem", "modems", "MODEM"]);
    expect(await seriousFaults(tab)).toEqual([]);
    await field(tab, "Kind").selectOption("Message");
    await eventually(() => marks(tab)).toEqual(["modem", "modems"]);
    await tab.locator(".hit a").last().click();
    await eventually(() => tab.locator(".message[aria-current]").textContent()).toContain("error correction");
  });
});
