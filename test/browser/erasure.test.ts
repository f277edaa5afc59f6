import { describe, expect, test } from "vitest";
import { importFile, mail } from "../formats/transfer.ts";
import {
  button,
  choose,
  chooseWho,
  dialog,
  eventually,
  field,
  noBrowser,
  seriousFaults,
  visit,
} from "../support/browser.ts";
import { board, page, post } from "../support/commands.js";
import { startSite } from "../support/site.ts";

describe.skipIf(noBrowser)("erasing in the editor", () => {
  test("the dialog counts what would go first, and a former member is found, joined and erased", async () => {
    const site = await startSite();
    const { admin } = site;
    await admin.change(board("/Board"));
    const writer = await site.member("writer", { root: "sysop" });
    await writer.change(post("/Board", "One"), post("/Board", "Two"), page("/Guide", { body: "Stays" }));
    await importFile(admin, mail({ From: "Old hand <old@example.org>", Subject: "Three" }), "/Board");
    const tab = await visit(admin, "/admin");
    const whatGoes = () => dialog(tab).getByLabel("What goes").getByRole("listitem").allTextContents();

    await button(tab, "Former members").click();
    await choose(tab, "Actions for Old hand", "Join to an account…");
    await chooseWho(tab, "writer");
    await button(dialog(tab), "Join").click();
    await tab.getByRole("cell", { name: "writer" }).waitFor();

    await tab.reload();
    await choose(tab, "Actions for writer", "Erase…");
    await eventually(whatGoes).toEqual(["3 messages", "1 page"]);
    await field(tab, "Keep the pages and files that they made for the site").check();
    await eventually(whatGoes).toEqual(["3 messages"]);
    expect(await seriousFaults(tab)).toEqual([]);
    await field(tab, "Their login").fill("writer");
    await button(dialog(tab), "Erase for good").click();

    await eventually(() => admin.names("/Board")).toEqual(["[erased]", "[erased]", "[erased]"]);
    expect(await admin.get("/nodes/%2FGuide/content")).toBe("Stays");
  });
});
