import { describe, expect, test } from "vitest";
import { button, dialog, eventually, explore, item, noBrowser, pick } from "../support/browser.ts";
import { board, folder } from "../support/commands.js";
import { startSite } from "../support/site.ts";

describe.skipIf(noBrowser)("a board of one's own", () => {
  test("its maker lets a friend in by typing their login, with no list and no denial", async () => {
    const site = await startSite();
    await site.admin.change(folder("/Movies"));
    const [maker, friend] = [await site.member("maker", { "/Movies": "sysop" }), await site.member("friend")];
    await maker.change(board("/Movies/Club", { dataSet: 2 }));
    const tab = await explore(maker, "/Movies");
    await item(tab, "Club").click({ button: "right" });
    await pick(tab, "Delegate…");
    const who = dialog(tab).getByRole("combobox", { name: "To" });

    await who.fill("fiend");
    await button(dialog(tab), "Delegate").click();
    await dialog(tab).getByText("There is no such account").waitFor();
    await who.fill("friend");
    await button(dialog(tab), "Delegate").click();
    await button(tab, "Let them in").click();

    await eventually(() => friend.names("/Movies")).toEqual(["Club"]);
    const denials = await site.admin.all("/audit/denials");
    expect(JSON.stringify(denials)).not.toMatch(/\/accounts|\/groups/);
  });
});
