import { beforeAll, describe, expect, test } from "vitest";
import {
  button,
  choose,
  dialog,
  eventually,
  explore,
  field,
  noBrowser,
  seriousFaults,
} from "../support/browser.ts";
import { board, post, remove, reply } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const subjects = (tab) => tab.getByRole("list", { name: "Threads" }).locator("strong").allTextContents();
const bodies = (tab) => tab.locator(".message-body").allTextContents();
const SELECTED = "Actions for the selected threads";

describe.skipIf(noBrowser)("a host's work on threads", () => {
  let site;
  let host;

  beforeAll(async () => {
    site = await startSite();
    host = await site.member("host", { "/": "host" });
    await site.admin.change(board("/Elsewhere"));
  });

  test("a host sorts a board, and pins, moves, merges, deletes and restores several threads at once", async () => {
    await site.admin.change(
      board("/Talk"),
      post("/Talk", "Modems", "", { ref: "m" }),
      reply("/Talk", "$m"),
      ...["Cables", "Zip drives", "Baud"].map((subject) => post("/Talk", subject)),
    );
    const tab = await explore(host, "/Talk");
    const select = async (...names) => {
      for (const name of names) await tab.getByLabel(`Select ${name}`).check();
    };

    await tab.getByRole("button", { name: "Sort by subject" }).click();
    await eventually(() => subjects(tab)).toEqual(["Baud", "Cables", "Modems", "Zip drives"]);
    await tab.getByRole("button", { name: "Sort by replies" }).click();
    await eventually(async () => (await subjects(tab))[0]).toBe("Modems");

    await select("Cables", "Zip drives");
    await choose(tab, SELECTED, "Pin");
    await eventually(() => tab.getByRole("img", { name: "Pinned" }).count()).toBe(2);
    expect(await seriousFaults(tab)).toEqual([]);
    await choose(tab, SELECTED, "Move…");
    await field(dialog(tab), "Board").fill("/Elsewhere");
    await button(dialog(tab), "Move").click();
    await eventually(() => subjects(tab)).toEqual(["Modems", "Baud"]);
    await button(tab.getByRole("log"), "Undo").click();
    await eventually(async () => (await subjects(tab)).length).toBe(4);

    await select("Modems", "Baud");
    await choose(tab, SELECTED, "Merge…");
    await field(dialog(tab), "Merge into").selectOption("Modems");
    await button(dialog(tab), "Merge").click();
    await eventually(() => subjects(tab)).toEqual(["Modems", "Zip drives", "Cables"]);

    await choose(tab, "Actions for Modems", "Delete…");
    await dialog(tab).getByText("This takes 3 messages off the board.").waitFor();
    await button(dialog(tab), "Delete").click();
    await choose(tab, SELECTED, "Show deleted threads");
    await field(tab, "Modems").check();
    await button(tab, "Restore").click();
    await tab.getByText("No deleted threads").waitFor();
  });

  test("a host closes a thread whose first post is gone, and splits a reply off it", async () => {
    await site.admin.change(
      board("/Old"),
      post("/Old", "Terminals", "Gone", { ref: "t" }),
      ...["Stays", "Strays"].map((body) => reply("/Old", "$t", body)),
      remove("$t"),
    );
    const tab = await explore(host, "/Old");
    await tab.getByRole("link", { name: "Terminals" }).click();

    await button(tab, "Close thread").click();
    await button(tab, "Reopen").waitFor();
    await choose(tab, "Actions for this thread", "Split…");
    await tab.getByLabel("Split this message off").last().check();
    await button(tab, "Split off 1 message…").click();
    await field(dialog(tab), "Subject").fill("Printers");
    await button(dialog(tab), "Split").click();

    await eventually(() => bodies(tab)).toEqual(["Strays"]);
    await button(tab, "Close thread").waitFor();
  });
});
