import { beforeAll, describe, expect, test } from "vitest";
import { notesOf, visitorOf, write } from "../api/members/community.js";
import { button, explore, field, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { eventually } from "../support/eventually.ts";
import { photograph } from "../support/pictures.js";
import { PASSWORD, startSite } from "../support/site.ts";

const PHONE = { viewport: { width: 390, height: 800 } };
const link = (tab, name) => tab.getByRole("link", { name, exact: true });

describe.skipIf(noBrowser)("taking part on the site", () => {
  let site, ann, board, room;
  beforeAll(async () => {
    site = await startSite();
    board = await site.admin.make({ type: "CreateNode", parent: "/", kind: "board", name: "Talk" });
    room = await site.admin.make({ type: "CreateNode", parent: "/", kind: "room", name: "Lobby" });
    ann = await site.member("ann", { "/": "user" });
  });

  test.each([
    ["with", true],
    ["without", false],
  ])(
    "%s scripts, a member signs in, finds what is unread, replies with a picture, edits it, and hears of an answer",
    async (login, javaScriptEnabled) => {
      const member = await site.member(login, { "/": "user" });
      await visitorOf(member).open("/latest", {});
      const thread = await write(ann, board, "Any pictures?", { subject: `Pictures ${login}` });
      const tab = await visit(site.guest, "/site/", { ...PHONE, javaScriptEnabled });
      await link(tab, "Sign in").first().click();
      await field(tab, "Login").fill(login);
      await field(tab, "Password").fill(PASSWORD);
      await tab.keyboard.press("Enter");

      await link(tab, "1 unread").click();
      await field(tab, "Your reply").fill("Here is **mine**");
      await tab
        .getByLabel("Pictures and files")
        .setInputFiles({ name: "mine.jpg", mimeType: "image/jpeg", buffer: await photograph() });
      await button(tab, "Post reply").click();
      await tab.locator(".messages strong", { hasText: "mine" }).waitFor();
      await eventually(() => tab.getByAltText("mine.jpg").evaluate((image) => image.naturalWidth)).toBe(600);
      expect(await field(tab, "Your reply").inputValue()).toBe("");

      await link(tab, "Edit").click();
      await field(tab, "Message").fill("Here is my best");
      await button(tab, "Save").click();
      await tab.getByText("· edited").waitFor();
      expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

      await link(tab, "Latest").click();
      await write(ann, board, "Lovely!", { replyTo: (await ann.get(`/threads/${thread}`)).lastPost });
      await notesOf(member);
      await tab.reload();
      await link(tab, "Notifications 1 unread").click();
      await tab.getByRole("link", { name: "ann replied to you" }).click();
      await eventually(() => tab.locator(":target").textContent()).toContain("Lovely!");
    },
  );

  test("scripts add a draft that survives a reload, names, a preview, pasted pictures, live posts and local times", async () => {
    const thread = await write(ann, board, "Start");
    const tab = await visit(site.admin, `/site/?node=${thread}`, { timezoneId: "Asia/Tokyo" });
    const reply = field(tab, "Your reply");
    await button(tab, "Preview").waitFor();
    await reply.pressSequentially("*Hi* @an");
    await tab.getByRole("option", { name: "@ann" }).waitFor();
    await reply.press("Enter");
    await tab.reload();
    await button(tab, "Preview").click();
    expect(await reply.inputValue()).toBe("*Hi* @ann ");
    await tab.getByRole("region", { name: "Preview" }).locator("em").waitFor();
    expect(await tab.locator("time").first().textContent()).not.toContain("UTC");

    await write(ann, board, "Meanwhile", { replyTo: thread });
    await tab.getByText("Meanwhile").waitFor();
    await reply.evaluate(
      (area, bytes) => {
        const clipboardData = new DataTransfer();
        clipboardData.items.add(new File([new Uint8Array(bytes)], "pasted.jpg", { type: "image/jpeg" }));
        area.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
      },
      [...(await photograph(80, 80))],
    );
    await reply.press("Control+Enter");
    await tab.getByAltText("pasted.jpg").waitFor();
    await button(tab, "Preview").waitFor();
    expect(await reply.inputValue()).toBe("");
  });

  test("two members chat while the server restarts, and no line is lost or doubled", async () => {
    const tabs = [
      await visit(ann, `/site/?node=${room}`, PHONE),
      await visit(site.admin, `/site/?node=${room}`, PHONE),
    ];
    const say = async (who, text) => {
      await field(tabs[who], "Your line").fill(text);
      await field(tabs[who], "Your line").press("Enter");
    };
    const lines = (tab) => tab.locator(".lines [property=text]").allTextContents();
    for (const tab of tabs) await link(tab, "Refresh").waitFor({ state: "detached" });
    await say(0, "one");
    await eventually(() => lines(tabs[1])).toEqual(["one"]);
    await tabs[0].locator("#here").getByText("Administrator").waitFor();
    await say(1, "two");
    await site.restart({
      signal: "SIGKILL",
      meanwhile: async () => {
        await say(1, "three");
        await say(1, "four");
        await tabs[0].getByText("Reconnecting").waitFor();
      },
    });
    await eventually(() => lines(tabs[0])).toHaveLength(4);
    await say(0, "five");
    for (const tab of tabs)
      await eventually(() => lines(tab)).toEqual(["one", "two", "three", "four", "five"]);

    await site.admin.change(
      ...Array.from({ length: 60 }, (_, n) => ({ type: "Say", room, text: `more ${n}` })),
    );
    await tabs[0].reload();
    await link(tabs[0], "Refresh").waitFor({ state: "detached" });
    await link(tabs[0], "Earlier lines").click();
    await eventually(() => lines(tabs[0])).toHaveLength(65);
  });

  test("axe finds nothing serious, in light or dark, and a full page of a thread needs under 100 KB", async () => {
    const body = `${"Some words of an ordinary post, with [a link](https://example.org) in it. ".repeat(12)}\n\n\`\`\`\n${"code ".repeat(30)}\n\`\`\``;
    const thread = await write(ann, board, `@admin ${body}`);
    for (let n = 0; n < 21; n += 1) await write(ann, board, body, { replyTo: thread });
    await site.admin.change({
      type: "SetProperties",
      node: "/",
      properties: { colour: "#ffcc00", welcome: "[Hello](/site/Talk)" },
    });

    const first = await visit(ann, "/robots.txt", PHONE);
    const sizes = [];
    first.on(
      "response",
      (response) =>
        response.status() === 200 &&
        !response.url().includes("/events") &&
        sizes.push(response.body().then(({ length }) => length)),
    );
    await first.goto(`/site/Talk/[${thread}]`);
    await button(first, "Preview").waitFor();
    expect((await Promise.all(sizes)).reduce((sum, size) => sum + size)).toBeLessThan(100_000);

    const paths = [
      "/site/",
      "/latest",
      "/notifications",
      "/site/Talk",
      `/site/?node=${thread}&page=2`,
      "/site/Lobby",
      `/post/new?board=${board}`,
      `/post/edit?post=${thread}`,
      `/post/delete?post=${thread}`,
      `/members/${ann.id}`,
      "/account",
      "/account/notifications",
    ];
    const tab = await visit(site.admin, "/robots.txt", PHONE);
    for (const path of paths) {
      await tab.goto(path);
      for (const colorScheme of ["light", "dark"]) {
        await tab.emulateMedia({ colorScheme });
        expect([path, colorScheme, await seriousFaults(tab)]).toEqual([path, colorScheme, []]);
      }
    }
  });

  test("somebody who is signed out in another tab while writing in the editor is told so, and keeps their text", async () => {
    await site.admin.change({ type: "Grant", node: "/", group: "everyone", level: "observer" });
    const tab = await explore(await site.signIn("ann"), "/Talk");
    await button(tab, "New thread").click();
    await field(tab, "Subject").fill("Half written");
    await tab.context().request.post("/api/v1/logout");
    await site.admin.change({ type: "RenameNode", node: board, name: "Chatter" });
    await tab.getByText("Your sign-in has ended").waitFor();
    expect(await field(tab, "Subject").inputValue()).toBe("Half written");
  });
});
