import { createHash } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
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
  visit,
} from "../support/browser.ts";
import { board, download, folder, page, post, room, say, set } from "../support/commands.js";
import { PASSWORD, startSite } from "../support/site.ts";

const MARKUP = "<img src=x onerror=alert(1)>";

function heading(tab, name) {
  return tab.getByRole("heading", { level: 1, name, exact: true });
}

describe.skipIf(noBrowser)("the explorer", () => {
  let site;

  beforeAll(async () => {
    site = await startSite();
  });

  async function folderOf(path, children) {
    await site.admin.change(folder(path), ...children.map((name) => folder(`${path}/${name}`)));
    const tab = await explore(site.admin, path);
    await eventually(() => names(tab)).toEqual(children);
    return tab;
  }

  test.each([
    ["A", "B"],
    ["B", "A"],
  ])("in A B C D, %s and %s dropped after C give C A B D, and one undo step", async (first, second) => {
    const tab = await folderOf(`/Order ${first}`, ["A", "B", "C", "D"]);

    await item(tab, first).click();
    await item(tab, second).click({ modifiers: ["Control"] });
    await item(tab, second).dragTo(item(tab, "C"), { targetPosition: { x: 60, y: 27 } });
    await eventually(() => names(tab)).toEqual(["C", "A", "B", "D"]);

    await tab.keyboard.press("Control+z");
    await eventually(() => names(tab)).toEqual(["A", "B", "C", "D"]);
  });

  test("selecting, renaming, reordering, cutting and pasting work by keyboard alone", async () => {
    const tab = await folderOf("/Keys", ["Box", "One", "Two"]);
    const press = async (...keys) => {
      for (const key of keys) await tab.keyboard.press(key);
    };

    await tab.getByRole("grid").focus();
    await press("End", "F2");
    await field(tab, "New name").waitFor();
    await tab.keyboard.type("one");
    await press("Enter");
    await tab
      .getByRole("alert")
      .getByText(/already/)
      .waitFor();
    await press("Control+a");
    await tab.keyboard.type("Second");
    await press("Enter");
    await eventually(() => names(tab)).toEqual(["Box", "One", "Second"]);

    await press("Alt+Shift+ArrowUp");
    await eventually(() => names(tab)).toEqual(["Box", "Second", "One"]);
    await press("End", "Shift+ArrowUp", "Control+x");
    await tab.getByText("Cut 2 items").waitFor();
    await press("Home", "Enter");
    await heading(tab, "Box").waitFor();
    await press("Control+v");
    await eventually(() => names(tab)).toEqual(["Second", "One"]);

    await press("Control+z");
    await tab.getByText("Nothing here yet").waitFor();
    await press("Control+z", "Alt+ArrowUp");
    await eventually(() => names(tab)).toEqual(["Box", "One", "Second"]);
  });

  test("a copy beside its original gets a number, and so does a link", async () => {
    const tab = await folderOf("/Copies", ["Notes"]);

    await item(tab, "Notes").click();
    await choose(tab, "Edit", "Copy");
    await choose(tab, "Edit", "Paste");
    await item(tab, "Notes (2)").waitFor();
    await choose(tab, "Edit", "Paste as link");
    await item(tab, "Notes (3)").waitFor();

    expect((await site.admin.children("/Copies")).map(({ kind }) => kind)).toEqual([
      "folder",
      "folder",
      "link",
    ]);
  });

  test("the tree opens by keyboard, and Back, the breadcrumb, the Go box and search lead to nodes", async () => {
    await site.admin.change(folder("/Travel"), folder("/Travel/Rail"), page("/Travel/Rail/Sleepers"));
    await site.admin.change(set("/Travel/Rail", { goWord: "trains" }));
    const tab = await explore(site.admin, "/");

    await tab.getByRole("treeitem", { name: "Travel" }).press("ArrowRight");
    await tab.getByRole("treeitem", { name: "Rail" }).waitFor();
    await tab.keyboard.press("ArrowDown");
    await tab.keyboard.press("Enter");
    await heading(tab, "Rail").waitFor();
    await tab.getByRole("navigation", { name: "Breadcrumb" }).getByText("Travel").click();
    await heading(tab, "Travel").waitFor();
    await button(tab, "Back").click();
    await heading(tab, "Rail").waitFor();

    for (const [typed, found] of [
      ["/Travel/Rail/Sleepers", "Sleepers"],
      ["TRAINS", "Rail"],
    ]) {
      await field(tab, "Go").fill(typed);
      await tab.keyboard.press("Enter");
      await heading(tab, found).waitFor();
    }
    await field(tab, "Search").fill("sleep");
    await tab.keyboard.press("Enter");
    await button(tab, "List").click();
    await eventually(() => names(tab)).toEqual(["Sleepers"]);
  });

  test("dropped files become downloads in one change, each with its size and checksum", async () => {
    const tab = await folderOf("/Files", []);
    const dataTransfer = await tab.evaluateHandle(() => {
      const carried = new DataTransfer();
      for (const name of ["a.txt", "a.txt"]) carried.items.add(new File(["ATZ\n"], name));
      return carried;
    });
    const before = await site.admin.head();

    await tab.getByText("Nothing here yet").dispatchEvent("drop", { dataTransfer });
    await eventually(() => names(tab)).toEqual(["a.txt", "a (2).txt"]);
    expect(new Set((await site.admin.events({ after: before })).map(({ change }) => change)).size).toBe(1);

    await item(tab, "a.txt").dblclick();
    await tab.getByText(createHash("sha256").update("ATZ\n").digest("hex")).waitFor();
    await tab.getByText("4 bytes").waitFor();
  });

  test("the preview of a picture follows when its file is replaced", async () => {
    await site.admin.change(download("/Poster"));
    const tab = await explore(site.admin, "/Poster");

    for (const [action, width] of Object.entries({ "Choose a file…": 10, "Replace file…": 20 })) {
      const buffer = await tab.screenshot({ clip: { x: 0, y: 0, width, height: 10 } });
      const [chooser] = await Promise.all([tab.waitForEvent("filechooser"), button(tab, action).click()]);
      await chooser.setFiles({ name: "poster.png", mimeType: "image/png", buffer });
      await eventually(() => tab.getByAltText("poster.png").evaluate((img) => img.naturalWidth)).toBe(width);
    }
  });

  test("whoever signs in next gets nothing that the last person copied", async () => {
    await site.admin.change(folder("/Handover"), folder("/Handover/Secret"));
    await site.member("next", { "/": "sysop" });
    const tab = await explore(await site.member("last", { "/": "sysop" }), "/Handover");
    await item(tab, "Secret").click();
    await tab.keyboard.press("Control+c");
    await button(tab, "Paste").waitFor();

    await choose(tab, "last: account", "Sign out");
    await field(tab, "Login").fill("next");
    expect(await tab.getByText("Secret").count()).toBe(0);
    await field(tab, "Password").fill(PASSWORD);
    await tab.keyboard.press("Enter");

    await button(tab, "New").waitFor();
    expect(await button(tab, "Paste").count()).toBe(0);
  });

  test("markup in names, pages, messages and lines shows as text", async () => {
    const top = `/${MARKUP}`;
    await site.admin.change(
      folder(top, { properties: { description: MARKUP } }),
      page(`${top}/${MARKUP}`, { body: `${MARKUP}\n\n[run](javascript:alert(1))` }),
      board(`${top}/Board`),
      post(`${top}/Board`, MARKUP, MARKUP),
      room(`${top}/Room`),
      say(`${top}/Room`, MARKUP),
    );
    const tab = await explore(site.admin, top);
    const seen = async (where) => {
      await where.getByText(MARKUP, { exact: true }).first().waitFor();
      expect(await tab.locator("img[src=x], a[href^=javascript]").count()).toBe(0);
    };

    for (const role of ["heading", "tree", "grid"]) await seen(tab.getByRole(role));
    await item(tab, MARKUP).dblclick();
    await seen(tab.getByRole("article"));
    await tab.getByRole("treeitem", { name: "Room" }).click();
    await seen(tab.getByRole("log", { name: "Lines" }));
    await tab.getByRole("treeitem", { name: "Board" }).click();
    await tab.getByRole("list", { name: "Threads" }).getByRole("link").click();
    await seen(tab.locator(".message"));
  });

  test("a lock shows its holder and stops others, until a manager breaks it", async () => {
    await site.admin.change(folder("/Drafts"), page("/Drafts/Charter"));
    const holder = await explore(await site.member("holder", { "/Drafts": "sysop" }), "/Drafts/Charter");
    const tab = await explore(site.admin, "/Drafts");

    await button(holder, "Edit page").waitFor();
    await choose(holder, "File", "Lock…");
    await button(dialog(holder), "Lock").click();
    await item(tab, "Charter")
      .getByRole("img", { name: /^Locked by holder until/ })
      .click();
    await choose(tab, "Edit", "Rename");
    await field(tab, "New name").fill("Mine");
    await tab.keyboard.press("Enter");
    await tab.getByRole("alert").getByText(/lock/).waitFor();
    await tab.keyboard.press("Escape");

    await choose(tab, "File", "Break lock");
    await button(dialog(tab), "Break lock").click();
    await holder.getByText("Locked by holder").waitFor({ state: "detached" });
    expect((await site.admin.node("/Drafts/Charter")).lock).toBeUndefined();
  });

  test("a lost connection shows, and heals with what was missed", async () => {
    const tab = await folderOf("/Outage", ["Before"]);

    await site.restart({
      async meanwhile() {
        await tab.getByText("The connection is lost").waitFor();
        await tab.context().setOffline(true);
      },
    });
    await site.admin.change(folder("/Outage/Meanwhile"));
    await tab.context().setOffline(false);

    await eventually(() => names(tab)).toEqual(["Before", "Meanwhile"]);
    await tab.getByText("The connection is lost").waitFor({ state: "detached" });
  });

  test("a tab out of sight closes its feed, and catches up when it is shown again", async () => {
    const tab = await folderOf("/Background", ["Before"]);
    const setHidden = (value) =>
      tab.evaluate((hidden) => {
        Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
      }, value);

    await Promise.all([
      tab.waitForEvent("requestfailed", (request) => request.url().includes("/events")),
      setHidden(true),
    ]);
    await site.admin.change(folder("/Background/Meanwhile"));
    await setHidden(false);

    await eventually(() => names(tab)).toEqual(["Before", "Meanwhile"]);
  });

  test("signing in never goes on to another host", async () => {
    const tab = await visit(site.admin, "/sign-in?then=//localhost:1/");
    await heading(tab, "Site").waitFor();
    expect(tab.url()).toBe(`${site.url}/`);
  });
});
