import { TOTP } from "otpauth";
import { beforeAll, describe, expect, test } from "vitest";
import { visitorOf } from "../api/members/community.js";
import { button, choose, dialog, eventually, explore, field, noBrowser, visit } from "../support/browser.ts";
import { board, post, room, say } from "../support/commands.js";
import { Session } from "../support/session.js";
import { PASSWORD, startSite } from "../support/site.ts";

const subjects = (tab) => tab.getByRole("list", { name: "Threads" }).locator("strong").allTextContents();
const bodies = (tab) => tab.locator(".message-body").allTextContents();
const lines = (tab) => tab.locator(".line-text").allTextContents();

describe.skipIf(noBrowser)("members", () => {
  let site;
  let member;
  let host;

  beforeAll(async () => {
    site = await startSite();
    member = await site.member("member");
    host = await site.member("host", { "/": "host" });
  });

  test("imported mail is listed with its own date", async () => {
    const mail = { subject: "Dirigibles", body: "Up.", author: "Ada", date: "2017-05-04T12:00:00Z" };
    await site.admin.change(board("/Archive"), { type: "ImportMessage", board: "/Archive", ...mail });
    const tab = await explore(site.admin, "/");

    await field(tab, "Search").fill("dirigibles");
    await tab.keyboard.press("Enter");

    await eventually(() => tab.getByRole("row", { name: /Dirigibles/ }).textContent()).toContain("2017");
  });

  test("a member posts while a second browser sees it live, and a host replies, closes and pins", async () => {
    await site.admin.change(board("/Reviews"));
    const [mine, theirs] = [await explore(member, "/Reviews"), await explore(host, "/Reviews")];
    await theirs.getByText("No threads yet").waitFor();

    await button(mine, "New thread").click();
    await field(mine, "Subject").fill("Metropolis");
    await field(mine, "Message").fill("Worth it.");
    await button(mine, "Post").click();
    for (const tab of [theirs, mine]) await tab.getByRole("link", { name: "Metropolis" }).click();

    await button(theirs, "Reply to thread").click();
    await field(theirs, "Message").fill("Agreed.");
    await theirs.keyboard.press("Control+Enter");
    await eventually(() => bodies(mine)).toEqual(["Worth it.", "Agreed."]);
    expect(await button(mine, "Actions for this message").count()).toBe(1);
    expect(await button(mine, "Pin").count()).toBe(0);

    await choose(mine, "Actions for this message", "Edit");
    await field(mine, "Message").fill("Well worth it.");
    const [{ id }] = await site.admin.all("/nodes/%2FReviews/children");
    await site.admin.change({ type: "SetContent", node: id, body: "Reworded by a sysop." });
    await button(mine, "Save").click();
    await mine.getByText("Somebody else has changed this message").waitFor();
    await eventually(() => bodies(mine)).toEqual(["Reworded by a sysop.", "Agreed."]);
    await button(mine, "Save").click();
    await eventually(() => bodies(theirs)).toEqual(["Well worth it.", "Agreed."]);

    await button(theirs, "Close thread").click();
    await mine.getByText("A host has closed this thread.").waitFor();
    await site.admin.change(post("/Reviews", "Newer"));
    await button(mine, "Up").click();
    await eventually(() => subjects(mine)).toEqual(["Newer", "Metropolis"]);
    await button(theirs, "Pin").click();
    await eventually(() => subjects(mine)).toEqual(["Metropolis", "Newer"]);
  });

  test("a member chats while a second browser sees it live, and a host removes a line and mutes", async () => {
    await site.admin.change(room("/Lobby"));
    const [mine, theirs] = [await explore(member, "/Lobby"), await explore(host, "/Lobby")];

    for (const text of ["Hello", "Buy my tapes"]) {
      await field(mine, "Say something").fill(text);
      await mine.keyboard.press("Enter");
    }
    await eventually(() => lines(theirs)).toEqual(["Hello", "Buy my tapes"]);
    await theirs.getByRole("list", { name: "Here now" }).getByText("member").waitFor();

    await choose(theirs, "Moderate line 2", "Remove line");
    await eventually(() => lines(mine)).toEqual(["Hello"]);
    await choose(theirs, "Moderate line 1", "Mute", "For an hour");
    await theirs.getByRole("list", { name: "Muted" }).getByText("member").waitFor();
    await field(mine, "Say something").fill("Why?");
    await mine.keyboard.press("Enter");
    await mine.getByText("A host has muted you here").waitFor();
    await eventually(() => field(mine, "Say something").inputValue()).toBe("Why?");
    expect(await lines(theirs)).toEqual(["Hello"]);
  });

  test("a room shows its latest lines, and scrolls back to the first", async () => {
    const said = Array.from({ length: 70 }, (_, index) => `Line ${index}`);
    await site.admin.change(room("/Busy"), ...said.map((text) => say("/Busy", text)));
    const tab = await explore(member, "/Busy");

    await eventually(() => lines(tab)).toEqual(said.slice(20));
    await button(tab, "Show earlier lines").click();
    await eventually(() => lines(tab)).toEqual(said);
  });

  test("a member changes their password, stays signed in here, and is asked to sign in elsewhere", async () => {
    const here = await visit(await site.member("forgetful"));
    const elsewhere = await visit(await site.signIn("forgetful"));
    await button(elsewhere, "forgetful: account").waitFor();

    await choose(here, "forgetful: account", "Change password…");
    await field(here, "Current password").fill("not this one");
    await field(here, "New password").fill("a better password");
    await field(here, "New password again").fill("a better password");
    await button(dialog(here), "Change password").click();
    await here.getByText("That is not your current password.").waitFor();
    await field(here, "Current password").fill(PASSWORD);
    await button(dialog(here), "Change password").click();
    await here.getByText("Your password is changed").waitFor();

    await button(elsewhere, "Sign in again").click();
    await field(elsewhere, "Password").fill("a better password");
    await button(dialog(elsewhere), "Sign in").click();
    await elsewhere.getByText("Your sign-in has ended").waitFor({ state: "detached" });

    expect(await here.getByText("Your sign-in has ended").count()).toBe(0);
    await choose(here, "forgetful: account", "Sign out");
    await field(here, "Login").waitFor();
  });

  test("a member with a second factor changes their password, and is asked to sign in with both", async () => {
    const session = await site.member("careful");
    const visitor = visitorOf(session);
    const [, secret] = /name="secret" value="(\w+)"/.exec(
      (await visitor.open("/account/second-factor")).text,
    );
    const code = new TOTP({ secret }).generate();
    await visitor.open("/account/second-factor", { secret, code, current: PASSWORD });
    const tab = await visit(new Session(site, visitor.cookies.get("sysop_sign_in")));

    await choose(tab, "careful: account", "Change password…");
    await field(tab, "Current password").fill(PASSWORD);
    await field(tab, "New password").fill("a better password");
    await field(tab, "New password again").fill("a better password");
    await button(dialog(tab), "Change password").click();

    await tab.getByText("Sign in again with it and your second factor.").waitFor();
    expect(await field(tab, "Current password").count()).toBe(0);
  });

  test("a link in a post leaves the editor for any address that is not the editor's own", async () => {
    await site.admin.change(board("/Links"));
    const id = await member.make(post("/Links", "See", "[The rules](/robots.txt)", { format: "markdown" }));
    const tab = await visit(member, `/n/${id}`);

    await tab.getByRole("link", { name: "The rules" }).click();

    await eventually(() => tab.locator("body").textContent()).toContain("User-agent");
  });
});
