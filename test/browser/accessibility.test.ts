import { beforeAll, describe, expect, test } from "vitest";
import { button, choose, explore, field, item, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { board, download, folder, link, page, post, remove, room, say } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const LOOKS = {
  "wide and light": {},
  "narrow and dark": { colorScheme: "dark", viewport: { width: 390, height: 780 } },
};

describe.skipIf(noBrowser).each(Object.entries(LOOKS))("%s", (_, look) => {
  let site;

  beforeAll(async () => {
    site = await startSite();
    await site.admin.change(
      folder("/Movies", { properties: { description: "Films" } }),
      board("/Movies/Reviews"),
      board("/Movies/Reviews/Club", { dataSet: 2 }),
      post("/Movies/Reviews", "Metropolis", "Worth it."),
      room("/Movies/Lobby"),
      say("/Movies/Lobby", "Hello"),
      page("/Movies/Guide", { body: "## Rules\n\nBe [kind](/n/root).\n\n| A |\n| -: |\n| 1 |" }),
      download("/Movies/Codes", { body: "ATZ" }),
      link("/Movies/Lobby", "/"),
      page("/Old"),
      remove("/Old"),
    );
  });

  /** Once `sign` shows: axe finds nothing serious, and nothing sticks out of the window. */
  async function check(tab, sign) {
    await tab.getByText(sign).filter({ visible: true }).first().waitFor();
    expect(await seriousFaults(tab), `with "${sign}"`).toEqual([]);
    const overhang = await tab.locator(".window").evaluate((frame) => frame.scrollWidth - frame.clientWidth);
    expect(overhang, `with "${sign}"`).toBe(0);
  }

  test("axe finds nothing serious in the explorer, its menus and its sheets", async () => {
    await check(await visit(site.guest, "/", look), "Sign in to");
    const tab = await explore(site.admin, "/Movies", look);
    await item(tab, "Reviews").click();
    await check(tab, "1 selected");
    await choose(tab, "View", "Icons");
    await item(tab, "Lobby").click({ button: "right" });
    await check(tab, "Rename");
    await tab.getByRole("menuitem", { name: "Properties" }).click();
    await check(tab, "Topic of the day");
    await tab.getByRole("tab", { name: "Security" }).click();
    await check(tab, "On the whole site");
    await tab.getByRole("tab", { name: "History" }).click();
    await check(tab, "Created the room");
    await button(tab, "Cancel").click();
    await choose(tab, "View", "Browse the past");
    await check(tab, "Administrator:");
  });

  test("nor in the editors' views and the other screens", async () => {
    const tab = await visit(site.admin, "/", look);
    const goTo = async (path, sign) => {
      await field(tab, "Go").fill(path);
      await tab.keyboard.press("Enter");
      await check(tab, sign);
    };
    await goTo("/Movies/Reviews", "Metropolis");
    await goTo("/Movies/Reviews/Metropolis", "Worth it.");
    await goTo("/Movies/Lobby", "Hello");
    await goTo("/Movies/Codes", "SHA-256");
    await goTo("/Movies/Guide", "Rules");

    for (const [address, sign] of Object.entries({
      "/trash": "Old",
      "/activity": "Highest bar",
      "/admin": "Active",
    })) {
      await tab.goto(address);
      await check(tab, sign);
    }
  });
});
