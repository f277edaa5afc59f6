import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import {
  button,
  choose,
  dialog,
  eventually,
  explore,
  field,
  item,
  noBrowser,
  pick,
} from "../support/browser.ts";
import { folder, page, rename } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const GAMES = fileURLToPath(new URL("../../docs/examples/games", import.meta.url));

describe.skipIf(noBrowser)("property sheets and editors", () => {
  let site;
  let second;

  beforeAll(async () => {
    site = await startSite({ args: ["--editor", GAMES] });
    second = await site.member("second", { "/": "sysop" });
  });

  async function sheetOf(session, path) {
    const tab = await explore(session, path);
    await button(tab, "Properties").click();
    await field(tab, "Name").waitFor();
    return tab;
  }

  async function saved(tab) {
    await button(tab, "OK").click();
    await dialog(tab).waitFor({ state: "detached" });
  }

  test("two people edit different fields of one sheet, and both edits survive", async () => {
    await site.admin.change(folder("/Apart", { properties: { description: "Old", category: "Old" } }));
    const [one, other] = [await sheetOf(site.admin, "/Apart"), await sheetOf(second, "/Apart")];

    await field(one, "Description").fill("By the first");
    await other.getByRole("tab", { name: "Context" }).click();
    await field(other, "Category").fill("By the second");
    await saved(one);
    const sent = other.waitForRequest("**/changes");
    await saved(other);

    const node = await site.admin.node("/Apart");
    expect(node.properties).toEqual({ description: "By the first", category: "By the second" });
    expect((await sent).postDataJSON().commands).toEqual([
      {
        type: "SetProperties",
        node: node.id,
        properties: { category: "By the second" },
        expected: { category: "Old" },
      },
    ]);
  });

  test("on the same field the second is told, sees both values and keeps their typing", async () => {
    await site.admin.change(folder("/Same"));
    const [one, other] = [await sheetOf(site.admin, "/Same"), await sheetOf(second, "/Same")];

    await field(one, "Description").fill("By the first");
    await saved(one);
    await field(other, "Description").fill("By the second");
    await other.getByRole("tab", { name: "Sysop" }).click();
    await button(other, "OK").click();

    await dialog(other).getByRole("alert").getByText("By the first").waitFor();
    expect(await field(other, "Description").inputValue()).toBe("By the second");
    expect((await second.node("/Same")).properties.description).toBe("By the first");
    await saved(other);
    expect((await second.node("/Same")).properties.description).toBe("By the second");
  });

  test("a name that somebody else has changed is a conflict too, and theirs can be taken", async () => {
    const id = await site.admin.make(folder("/Named"));
    const tab = await sheetOf(second, "/Named");

    await field(tab, "Name").fill("Mine");
    await site.admin.change(rename(id, "Theirs"));
    await button(tab, "Apply").click();
    await button(tab, "Use theirs").click();

    expect(await field(tab, "Name").inputValue()).toBe("Theirs");
    await saved(tab);
    expect((await second.node(id)).name).toBe("Theirs");
  });

  test("a refused value is explained beside its field, on its tab, and nothing is saved", async () => {
    await site.admin.change(folder("/Priced"));
    const tab = await sheetOf(second, "/Priced");

    await tab.getByRole("tab", { name: "Context" }).click();
    await field(tab, "Price").fill("-1");
    await tab.getByRole("tab", { name: "General" }).click();
    await field(tab, "Name").fill("Renamed");
    await button(tab, "OK").click();

    await tab
      .locator(".field", { has: field(tab, "Price") })
      .getByText("must be >= 0")
      .waitFor();
    expect((await second.node("/Priced")).properties).toEqual({});
  });

  test("a page is previewed as it is typed, its draft outlasts a reload, and a later version is not overwritten unseen", async () => {
    const id = await site.admin.make(page("/Guide", { body: "Old" }));
    const tab = await explore(second, "/Guide");

    await button(tab, "Edit page").click();
    await field(tab, "Markdown").fill("## Rules\n\n<b>Be kind</b>");
    await field(tab, "Preview").getByRole("heading", { name: "Rules" }).waitFor();
    await field(tab, "Preview").getByText("<b>Be kind</b>").waitFor();
    await site.admin.change({ type: "SetContent", node: id, body: "Theirs" });
    await tab.getByText("has saved another version").waitFor();
    await tab.reload();

    await button(tab, "Save over theirs").click();
    await button(tab, "Edit page").waitFor();
    expect(await second.get(`/nodes/${id}/content`)).toBe("## Rules\n\n<b>Be kind</b>");
  });

  test("the Games editor adds its entries to the New menu, and edits a game", async () => {
    await site.admin.change(folder("/Arcade"));
    const tab = await explore(second, "/Arcade");
    const scripts = [];
    tab.on(
      "request",
      (request) => request.url().includes("/editors/256/view/") && scripts.push(request.url()),
    );

    await choose(tab, "New", "Games");
    await eventually(() => tab.getByRole("menu").last().getByRole("menuitem").allInnerTexts()).toEqual([
      "Game shelf",
      "Game",
    ]);
    await pick(tab, "Game");
    await field(tab, "New name").fill("Colossal Cave");
    await tab.keyboard.press("Enter");
    await item(tab, "Colossal Cave").locator(".lucide-gamepad-2").waitFor();

    await button(tab, "Properties").click();
    await tab.getByRole("tab", { name: "Play" }).click();
    await field(tab, "Genre").selectOption("adventure");
    await field(tab, "Players").fill("1");
    await field(tab, "Featured").check();
    await saved(tab);
    expect((await second.node("/Arcade/Colossal Cave")).properties).toEqual({
      genre: "adventure",
      players: 1,
      featured: true,
    });
    expect(scripts).toEqual([]);

    await item(tab, "Colossal Cave").dblclick();
    await button(tab, "Rate 4 of 5").click();
    await tab.getByText("Rated 4.0 by 1").waitFor();
    await button(tab, "Up").click();
    await item(tab, "Colossal Cave").dblclick();
    await tab.getByText("Rated 4.0 by 1").waitFor();
    expect(scripts).toHaveLength(1);
  });
});
