import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { dumpOf } from "../formats/communities.js";
import {
  button,
  choose,
  dialog,
  eventually,
  explore,
  field,
  item,
  names,
  noBrowser,
  pick,
  visit,
} from "../support/browser.ts";
import { board, folder, page, post, remove, rename, set } from "../support/commands.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

const summaries = (tab) => tab.locator(".change .summary").allTextContents();
const menuOf = (tab, summary) =>
  tab.getByRole("listitem").filter({ hasText: summary }).getByRole("button", { name: "Actions for change" });

async function downloaded(tab, start) {
  const [download] = await Promise.all([tab.waitForEvent("download"), start()]);
  return readFileSync(await download.path(), "utf8");
}

describe.skipIf(noBrowser)("history", () => {
  let site;

  beforeAll(async () => {
    site = await startSite();
  });

  test("an operator is undone after a preview, keeping later work, and the past still shows what they did", async () => {
    await site.admin.change(
      folder("/Movies"),
      board("/Movies/Reviews"),
      page("/Movies/Guide", { body: "Be kind" }),
    );
    const rogue = await site.member("rogue", { "/Movies": "sysop" });
    const before = await site.admin.head();
    await rogue.change(rename("/Movies/Reviews", "Spam"));
    await rogue.change(set("/Movies", { description: "Spoilt" }));
    const { position: worst } = await rogue.change(remove("/Movies/Guide"));
    await site.admin.change(set("/Movies", { description: "Mended" }));
    const tab = await visit(site.admin, "/activity");

    await field(tab, "By").fill("rogue");
    await tab.keyboard.press("Enter");
    await eventually(() => summaries(tab)).toEqual([
      "Deleted Guide from /Movies",
      "Changed description of Movies",
      "Renamed Reviews to Spam",
    ]);
    await tab.getByRole("figure").getByText("3 changes").waitFor();
    const exported = await downloaded(tab, () => choose(tab, "Export", "JSON Lines"));
    expect(
      exported
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).actor.login),
    ).toEqual(["rogue", "rogue", "rogue"]);

    await menuOf(tab, "Renamed Reviews").click();
    await pick(tab, "Undo all by rogue from here on…");
    await tab.getByRole("list", { name: "2 edits will be reversed" }).waitFor();
    await tab
      .getByRole("list", { name: "1 conflict" })
      .getByText("Changed description of Movies")
      .first()
      .waitFor();
    expect(await button(dialog(tab), "Undo").isDisabled()).toBe(true);
    await field(tab, "Undo the rest, and leave these as they are").check();
    await button(dialog(tab), "Undo").click();

    await tab.getByRole("treeitem", { name: "Movies" }).click();
    await eventually(() => names(tab)).toEqual(["Reviews", "Guide"]);
    await tab.getByText("Mended").waitFor();

    await choose(tab, "View", "Browse the past");
    await tab.getByRole("slider").fill(String(worst));
    await eventually(() => names(tab)).toEqual(["Spam"]);
    await tab.getByText("Spoilt").waitFor();
    expect(await button(tab, "New").count()).toBe(0);
    await button(tab, "Compare…").click();
    await eventually(() => dialog(tab).locator(".badge").allTextContents()).toEqual([
      "Changed",
      "Changed",
      "Added",
    ]);
    await button(tab, "Done").click();

    await button(tab, "One change earlier").click();
    await eventually(() => names(tab)).toEqual(["Spam", "Guide"]);
    await button(tab, "One change later").click();
    await eventually(() => names(tab)).toEqual(["Spam"]);
    await tab.getByRole("slider").fill(String(before));
    await item(tab, "Guide").dblclick();
    await tab.getByText("Be kind").waitFor();
    expect(await button(tab, "Edit page").count()).toBe(0);
    await button(tab, "Back to now").click();
    await button(tab, "Edit page").waitFor();
  });

  test("in the past, the tree and the breadcrumb of a sysop start at their area", async () => {
    await site.admin.change(folder("/Sport"), folder("/Sport/Chess"), board("/Sport/Chess/Openings"));
    const sysop = await site.member("chess-sysop", { "/Sport/Chess": "sysop" });
    await sysop.change(post("/Sport/Chess/Openings", "Gambits"));
    const tab = await explore(sysop, "/Sport/Chess/Openings");
    await button(tab, "New").waitFor();

    await choose(tab, "View", "Browse the past");
    await eventually(() => names(tab)).toEqual(["Gambits"]);
    const crumbs = tab.getByRole("navigation", { name: "Breadcrumb" }).getByRole("link");
    await eventually(() => crumbs.allTextContents()).toEqual(["Chess", "Openings"]);
    await eventually(() => tab.getByRole("treeitem").allTextContents()).toEqual(["Chess", "Openings"]);
    await button(tab, "Up").click();
    await eventually(() => names(tab)).toEqual(["Openings"]);
  });

  test("the History tab shows before and after, and restores an earlier text and earlier properties", async () => {
    const node = await site.admin.make(
      page("/Rules", { body: "One\nTwo\nThree", properties: { description: "First" } }),
    );
    await site.admin.change(
      { type: "SetContent", node, body: "One\n2\nThree\nFour" },
      set(node, { description: "Second" }),
    );
    const tab = await explore(site.admin, "/Rules");
    await button(tab, "Edit page").waitFor();

    await choose(tab, "File", "History");
    await tab.locator(".change").first().click();
    await eventually(() => dialog(tab).locator("del").allTextContents()).toEqual(["First", "Two"]);
    expect(await dialog(tab).locator("ins").allTextContents()).toEqual(["Second", "2", "Four"]);

    for (const what of ["text", "properties"]) {
      await menuOf(tab, "Created the page").click();
      await pick(tab, `Restore this version's ${what}…`);
      await button(dialog(tab), "Restore").click();
      await eventually(() => tab.locator(".dialog").count()).toBe(1);
    }
    await tab.getByRole("tab", { name: "General" }).click();
    expect(await field(tab, "Description").inputValue()).toBe("First");
    expect(await site.admin.get(`/nodes/${node}/content`)).toBe("One\nTwo\nThree");
  });

  test("purging says that it cannot be undone", async () => {
    await site.admin.change(page("/Leak"), remove("/Leak"));
    const tab = await visit(site.admin, "/trash");

    await item(tab, "Leak").click();
    await button(tab, "Purge…").click();
    await dialog(tab).getByText("This cannot be undone.").waitFor();
    await button(tab, "Purge for good").click();

    await tab.getByText("The trash is empty").waitFor();
    expect((await site.admin.events({ type: "NodePurged" })).map(({ data }) => data.name)).toEqual(["Leak"]);
  });

  test("an import is previewed first, can be exported again, and is undone as a whole", async () => {
    await site.admin.change(folder("/Shop"));
    const tab = await explore(site.admin, "/Shop");
    await button(tab, "New").waitFor();
    const buffer = Buffer.from("path,description\nTools,Hand tools\nTools > Saws,Sharp\nSeeds,\n");

    await choose(tab, "File", "Import…");
    await field(dialog(tab), "File").setInputFiles({ name: "shop.csv", mimeType: "text/csv", buffer });
    await button(tab, "Preview").click();
    await tab.getByText("3 to create").waitFor();
    expect(await site.admin.names("/Shop")).toEqual([]);
    await button(dialog(tab), "Import").click();
    await eventually(() => names(tab)).toEqual(["Tools", "Seeds"]);
    await dialog(tab).waitFor({ state: "detached" });

    await choose(tab, "File", "Export…");
    await field(tab, "Format").selectOption("csv");
    expect(await downloaded(tab, () => button(dialog(tab), "Export").click())).toContain("Hand tools");

    await dialog(tab).waitFor({ state: "detached" });
    await tab.keyboard.press("Control+z");
    await tab.getByText("Nothing here yet").waitFor();
  });

  test("a folder is imported as its zip would be, in place of a file that was chosen before", async () => {
    const dump = join(scratchFolder(), "modems.example");
    mkdirSync(dump);
    for (const [name, text] of Object.entries(dumpOf(2010))) writeFileSync(join(dump, basename(name)), text);
    await site.admin.change(board("/Modems"));
    const tab = await explore(site.admin, "/Modems");
    await button(tab, "New").first().waitFor();

    await choose(tab, "File", "Import…");
    await field(dialog(tab), "File").setInputFiles(join(dump, "Users.xml"));
    await field(dialog(tab), "Or a folder").setInputFiles(dump);
    await button(tab, "Preview").click();
    await tab.getByText("4 to create").waitFor();
    expect(await field(dialog(tab), "File").inputValue()).toBe("");
    await button(dialog(tab), "Import").click();

    await tab.getByText("Imported “modems.example”: 4 created").waitFor();
  });
});
