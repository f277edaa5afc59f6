import { beforeAll, describe, expect, test } from "vitest";
import {
  button,
  choose,
  chooseWho,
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
import { board, delegate, folder, makePrivate, post } from "../support/commands.js";
import { PASSWORD, startSite } from "../support/site.ts";

async function nameIt(tab, name) {
  await field(tab, "New name").fill(name);
  await tab.keyboard.press("Enter");
  await item(tab, name).waitFor();
}

async function openSecurity(tab) {
  await button(tab, "Properties").click();
  await tab.getByRole("tab", { name: "Security" }).click();
}

function rowsOf(within, label) {
  return within.getByRole("table", { name: label }).locator("tbody tr").allInnerTexts();
}

describe.skipIf(noBrowser)("delegation", () => {
  let site;
  let sysop;

  beforeAll(async () => {
    site = await startSite();
    await site.admin.change(folder("/Movies"), folder("/Music"), board("/Music/Charts"));
    sysop = await site.member("movies-sysop");
  });

  test("an administrator delegates Movies, and its sysop builds and rearranges it", async () => {
    const admins = await explore(site.admin, "/");
    await item(admins, "Movies").click({ button: "right" });
    await pick(admins, "Delegate…");
    await chooseWho(admins, "movies-sysop");
    await field(admins, "Level").selectOption("sysop");
    await button(dialog(admins), "Delegate").click();
    await item(admins, "Movies").getByRole("img", { name: "Delegated" }).waitFor();

    const tab = await visit(site.guest);
    await field(tab, "Login").fill("movies-sysop");
    await field(tab, "Password").fill(PASSWORD);
    await tab.keyboard.press("Enter");
    await item(tab, "Movies").dblclick();

    await choose(tab, "New", "Board", "Friends and family");
    await field(tab, "Name").fill("Film club");
    await button(tab, "Create").click();
    await item(tab, "Film club").getByRole("img", { name: "Private" }).waitFor();
    await choose(tab, "New", "Chat room");
    await nameIt(tab, "Lobby");
    await choose(tab, "New", "Page");
    await nameIt(tab, "Rules");
    await choose(tab, "New", "Folder");
    await nameIt(tab, "Archive");
    expect(
      (await sysop.children("/Movies")).map((node) => [node.name, node.kind, node.dataSet, node.private]),
    ).toEqual([
      ["Film club", "board", 2, true],
      ["Lobby", "room", 1, false],
      ["Rules", "page", 1, false],
      ["Archive", "folder", 1, false],
    ]);

    await item(tab, "Lobby").click();
    await button(tab, "Properties").click();
    await field(tab, "Description").fill("Small talk");
    await tab.getByRole("tab", { name: "Context" }).click();
    await field(tab, "Topics").fill("film\ngossip");
    await field(tab, "Price").fill("2,50");
    await button(tab, "OK").click();
    await item(tab, "Lobby").getByText("Small talk").waitFor();
    expect((await sysop.node("/Movies/Lobby")).properties).toEqual({
      description: "Small talk",
      topics: ["film", "gossip"],
      price: 2.5,
    });

    await item(tab, "Rules").dragTo(item(tab, "Archive"));
    await eventually(() => names(tab)).toEqual(["Film club", "Lobby", "Archive"]);
    await tab.keyboard.down("Alt");
    await item(tab, "Lobby").dragTo(item(tab, "Archive"));
    await tab.keyboard.up("Alt");
    await eventually(async () =>
      (await sysop.children("/Movies/Archive")).map(({ name, kind }) => [name, kind]),
    ).toEqual([
      ["Rules", "page"],
      ["Lobby", "link"],
    ]);

    await item(tab, "Archive").click();
    await tab.keyboard.press("Delete");
    await dialog(tab).getByText("with the 2 items in it").waitFor();
    await field(tab, "Reason").fill("Out of date");
    await button(dialog(tab), "Delete").click();
    await eventually(() => names(tab)).toEqual(["Film club", "Lobby"]);
    expect((await sysop.get("/audit", { limit: 1 })).items[0].reason).toBe("Out of date");

    await tab.getByRole("link", { name: "Trash" }).click();
    await item(tab, "Archive").click();
    await button(tab, "Restore").click();
    await tab.getByText("The trash is empty").waitFor();
    expect(await sysop.names("/Movies/Archive")).toEqual(["Rules", "Lobby"]);
  });

  test("outside their area a sysop has no New, no Delete, and sheets that are read-only", async () => {
    await site.admin.change(folder("/Jazz"));
    const tab = await explore(await site.member("jazz-sysop", { "/Jazz": "sysop" }), "/Jazz");
    await button(tab, "New").waitFor();

    await tab.getByRole("treeitem", { name: "Music" }).click();
    await item(tab, "Charts").click({ button: "right" });
    await eventually(() => tab.getByRole("menuitem").locator("[slot=label]").allTextContents()).toEqual([
      "Open",
      "Show on the public site",
      "Copy",
      "Properties",
    ]);
    await pick(tab, "Properties");
    expect(await field(tab, "Description").isEditable()).toBe(false);
    expect(await button(tab, "OK").count()).toBe(0);
    await button(tab, "Close").click();
    expect(await button(tab, "New").count()).toBe(0);
  });

  test("an area under a folder that its sysop cannot see is in My areas and in the tree", async () => {
    await site.admin.change(folder("/Staff"), folder("/Staff/Newsletter"), makePrivate("/Staff"));
    const tab = await visit(await site.member("editor", { "/Staff/Newsletter": "sysop" }), "/areas");

    await item(tab, "Newsletter").dblclick();
    await button(tab, "New").waitFor();
    await tab.getByRole("treeitem", { name: "Newsletter", selected: true }).waitFor();
    expect(await tab.getByText("Staff").count()).toBe(0);
  });

  test("opening up a private board says who gains access, and they see it at once", async () => {
    const outsider = await site.member("outsider");
    await site.admin.change(
      board("/Plans", { dataSet: 2 }),
      post("/Plans", "Budget"),
      delegate("/", "outsider", "host"),
    );
    const theirs = await explore(outsider, "/");
    const tab = await explore(site.admin, "/Plans");
    await item(theirs, "Music").waitFor();
    expect(await names(theirs)).not.toContain("Plans");

    await openSecurity(tab);
    await chooseWho(tab, "outsider");
    await button(tab, "Check").click();
    await tab.getByText("outsider has no access").waitFor();
    await button(tab, "Open up…").click();
    await eventually(async () =>
      (await rowsOf(tab, "Who gains access")).map((row) => row.replace(/\s+/g, " ").trim()),
    ).toEqual(["members All who are signed in User Plans", "outsider Host Plans"]);
    expect(await outsider.outcomeOfGet("/nodes", { path: "/Plans" })).toBe("not-found");

    await button(dialog(tab), "Open up").click();
    await item(theirs, "Plans").waitFor();
    await tab.getByText("outsider has the level host").waitFor();
  });

  test("a sysop whose level is revoked loses the New menu without reloading", async () => {
    await site.admin.change(folder("/Books"));
    const theirs = await explore(await site.member("books-sysop", { "/Books": "sysop" }), "/Books");
    await button(theirs, "New").waitFor();

    const tab = await explore(site.admin, "/Books");
    await openSecurity(tab);
    await choose(tab, "Actions for books-sysop", "Revoke…");
    await button(dialog(tab), "Revoke").click();
    await button(theirs, "New").waitFor({ state: "detached" });
  });
});
