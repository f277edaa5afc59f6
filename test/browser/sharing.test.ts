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
  seriousFaults,
  visit,
} from "../support/browser.ts";
import {
  board,
  copy,
  delegate,
  folder,
  makePrivate,
  move,
  page,
  post,
  remove,
  rename,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";

async function gains(tab) {
  const rows = await tab.getByRole("table", { name: "Who gains access" }).locator("tbody tr").allInnerTexts();
  return rows.map((row) => row.replace(/\s+/g, " ").trim());
}

async function fromMenu(tab, name, entry) {
  await item(tab, name).click({ button: "right" });
  await pick(tab, entry);
}

const closed = (tab) => eventually(() => tab.locator(".dialog").count()).toBe(0);

describe.skipIf(noBrowser)("sharing", () => {
  let site;
  let member;
  const reads = async (who, path) => (await who.outcomeOfGet("/nodes", { path })) === "ok";

  beforeAll(async () => {
    site = await startSite();
    member = await site.member("member");
  });

  test("Delegate starts at reading, says what a wide grant allows, and asks before it lets guests in", async () => {
    const tab = await explore(site.admin, "/");
    await button(tab, "New").waitFor();
    await choose(tab, "File", "Delegate…");
    await chooseWho(tab, "everyone");
    expect(await field(tab, "Level").inputValue()).toBe("observer");
    await tab
      .getByText("even a guest, will be able to read and download everything on the whole site")
      .waitFor();

    await field(tab, "Level").selectOption("sysop");
    await tab.getByText("Every member will be able to rewrite, move and delete everything").waitFor();
    await button(dialog(tab), "Delegate").click();
    await eventually(() => gains(tab)).toEqual(["everyone Everyone, guests too Sysop The whole site"]);
    await button(dialog(tab), "Cancel").click();

    await eventually(() => tab.locator(".dialog").count()).toBe(1);
    expect(await field(tab, "Level").inputValue()).toBe("sysop");
    expect(await tab.getByText("Nothing was changed").count()).toBe(0);
    expect(await reads(site.guest, "/")).toBe(false);
  });

  test("Make public and Make private reverse each other, and leave alone a node with the same token", async () => {
    await site.admin.change(
      folder("/Club"),
      page("/Club/News"),
      delegate("/Club/News", "member", "user", { private: true }),
      copy("/Club/News", "/Club", { name: "Drafts" }),
    );
    const tab = await explore(site.admin, "/Club");
    const readers = () =>
      Promise.all(
        [site.guest, member].flatMap((who) =>
          ["News", "Drafts"].map(async (name) => {
            const { id } = await site.admin.node(`/Club/${name}`);
            return (await who.outcomeOfGet(`/nodes/${id}`)) === "ok";
          }),
        ),
      );

    await fromMenu(tab, "News", "Make public…");
    await eventually(() => gains(tab)).toEqual([
      "everyone Everyone, guests too Observer News",
      "members All who are signed in User News",
    ]);
    expect(await seriousFaults(tab)).toEqual([]);
    await button(dialog(tab), "Make public").click();
    await closed(tab);
    expect(await readers()).toEqual([true, false, true, true]);

    await item(tab, "News").getByRole("img", { name: "Private" }).waitFor({ state: "detached" });
    await fromMenu(tab, "News", "Make private…");
    await tab.getByRole("table", { name: "Who loses access" }).getByText("Everyone, guests too").waitFor();
    await button(dialog(tab), "Make private").click();
    await closed(tab);
    expect(await readers()).toEqual([false, false, true, true]);
  });

  test("a drag, a paste and an undo ask if they widen access, and go ahead unasked if not", async () => {
    await site.admin.change(
      folder("/Desk"),
      folder("/Desk/Safe"),
      makePrivate("/Desk/Safe"),
      page("/Desk/Memo"),
    );
    const tab = await explore(site.admin, "/Desk");
    const asked = () => eventually(() => gains(tab)).toEqual(["members All who are signed in User Memo"]);

    await item(tab, "Memo").dragTo(item(tab, "Safe"));
    await eventually(() => names(tab)).toEqual(["Safe"]);
    await tab.keyboard.press("Control+z");
    await asked();
    await button(dialog(tab), "Cancel").click();
    await closed(tab);
    await tab.keyboard.press("Control+z");
    await asked();
    await tab.keyboard.press("Escape");
    await closed(tab);

    await item(tab, "Safe").dblclick();
    await item(tab, "Memo").dragTo(tab.getByRole("treeitem", { name: "Desk" }));
    await asked();
    await button(dialog(tab), "Cancel").click();
    await closed(tab);
    await fromMenu(tab, "Memo", "Cut");
    await tab.getByRole("treeitem", { name: "Desk" }).click({ button: "right" });
    await pick(tab, "Paste");
    await asked();
    expect(await site.admin.names("/Desk/Safe")).toEqual(["Memo"]);
    await button(dialog(tab), "Let them in").click();
    await eventually(() => reads(member, "/Desk/Memo")).toBe(true);
  });

  test("an undo's preview says who gains access, as the command line does, and asks no second time", async () => {
    await site.admin.change(board("/Talk"), folder("/Vault"), makePrivate("/Vault"));
    const { change } = await site.admin.change(move("/Talk", "/Vault"));
    await site.admin.change(post("/Vault/Talk", "In confidence"));
    const { stdout } = await site.sysop("undo", change, "--dry-run");
    expect(stdout).toContain("Gains access: the group members, as user, to /Vault/Talk");
    const tab = await visit(site.admin, "/activity");

    await tab
      .getByRole("listitem")
      .filter({ hasText: "Moved Talk" })
      .getByRole("button", { name: "Actions for change" })
      .click();
    await pick(tab, "Undo this change…");
    await eventually(() => gains(tab)).toEqual(["members All who are signed in User Talk"]);
    await button(dialog(tab), "Undo").click();

    await closed(tab);
    expect(await reads(member, "/Talk")).toBe(true);
  });

  test("a sysop who steps through the past causes no denials, also where it is closed to them", async () => {
    await site.admin.change(
      folder("/Elsewhere"),
      folder("/Elsewhere/Chess"),
      page("/Elsewhere/Chess/Rules", { body: "Old" }),
    );
    const outside = await site.admin.head();
    await site.admin.change(folder("/Sport"), move("/Elsewhere/Chess", "/Sport"));
    const sysop = await site.member("stepper", { "/Sport": "sysop" });
    const { position: inside } = await sysop.change(rename("/Sport/Chess/Rules", "Laws"));
    await sysop.change(page("/Sport/Chess/Gone"), remove("/Sport/Chess/Gone"));

    for (const [path, shown] of [
      ["/Sport/Chess", "Laws"],
      ["/Sport/Chess/Laws", "Old"],
    ]) {
      const tab = await explore(sysop, path);
      await button(tab, "Properties").waitFor();
      await eventually(() => tab.getByRole("main").getByText(shown).count()).toBeGreaterThan(0);
      await choose(tab, "View", "Browse the past");
      await tab.getByRole("slider").fill(String(outside));
      await tab.getByText("There is nothing to show at this time").waitFor();
      await tab.getByRole("slider").fill(String(inside));
      await tab.getByRole("main").getByText(shown).first().waitFor();
    }

    const denials = await site.admin.all("/audit/denials");
    expect(denials.filter(({ actor }) => actor?.login === "stepper")).toEqual([]);
  });
});
