import { describe, expect, test } from "vitest";
import { write } from "../api/members/community.js";
import { inSeconds, proposeAs, serveNewsroom } from "../api/proposals/newsroom.js";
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
  seriousFaults,
  visit,
} from "../support/browser.ts";
import { board, page, post, setBody } from "../support/commands.js";

describe.skipIf(noBrowser)("proposals and cases in a browser", () => {
  test("a sysop drafts four edits, a second approves them, they go live on schedule, and one undo takes them back", async () => {
    const { admin, sam, sue } = await serveNewsroom();
    const pages = [
      await admin.make(page("/News/Rules", { body: "Old rules" })),
      await admin.make(page("/News/Help", { body: "Old help" })),
    ];
    const tab = await explore(sam, "/News");

    await choose(tab, "New", "Folder");
    await field(dialog(tab), "Title").fill("Tidy up");
    await button(tab, "Start draft").click();
    await tab.getByRole("grid").getByRole("textbox").fill("Archive");
    await tab.keyboard.press("Enter");
    await eventually(() => names(tab)).toContain("Archive");
    await tab.getByText("new in draft").first().waitFor();
    await item(tab, "Help").click();
    await tab.keyboard.press("Control+x");
    await item(tab, "Archive").dblclick();
    await tab.getByRole("heading", { level: 1, name: "Archive" }).waitFor();
    await choose(tab, "Edit", "Paste");
    await eventually(() => names(tab)).toEqual(["Help"]);
    for (const id of pages) {
      await tab.goto(`/n/${id}`);
      await tab.getByRole("main").getByRole("button", { name: /^Edit/ }).last().click();
      await tab.locator("textarea").fill("New text");
      await button(tab, "Save").click();
      await eventually(async () => (await sam.all("/proposals"))[0].commands.at(-1)).toMatchObject({
        node: id,
        body: "New text",
      });
    }
    expect(await admin.names("/News")).toEqual(["Rules", "Help"]);
    await button(tab, "Finish editing").click();
    await button(tab, "Ask for review").click();
    await tab.getByText("Waiting for review").waitFor();

    const review = await visit(sue, "/drafts", { timezoneId: "Asia/Tokyo" });
    await review.getByRole("link", { name: "Tidy up" }).click();
    await review.getByText("Old rules").waitFor();
    expect(await seriousFaults(review)).toEqual([]);
    await button(review, "Preview in the editor").click();
    await button(review, "End preview").click();
    await button(review, "Approve").click();
    await button(review, "Schedule…").click();
    await field(review, "Time").fill(
      inSeconds(9 * 3600 + 6)
        .slice(0, 19)
        .replace(/:00$/, ":01"),
    );
    await button(review, "Schedule").click();

    await eventually(() => admin.names("/News")).toEqual(["Rules", "Archive"]);
    const [{ change, summary }] = await admin.all("/audit");
    expect(summary).toContain("proposed by sam, approved by sue");
    await admin.change({ type: "Undo", change });
    expect(await admin.names("/News")).toEqual(["Rules", "Help"]);
    expect(await admin.get(`/nodes/${pages[1]}/content`)).toBe("Old help");
  });

  test("a conflict shows both values, and is settled in the editor", async () => {
    const { sam, max, newPage } = await serveNewsroom();
    const node = await newPage();
    const proposal = await proposeAs(sam, setBody(node, "My text"));
    await max.change(setBody(node, "Their text"));
    const tab = await visit(sam, `/drafts/${proposal}`);

    await button(tab, "Combine…").click();
    await field(tab, "The text to publish").fill("Both texts");
    await button(tab, "Save").click();

    await eventually(() => sam.get(`/proposals/${proposal}`)).toMatchObject({
      conflicts: [],
      diff: [{ from: "Their text", to: "Both texts" }],
    });
  });

  test("on a phone, a host clears 200 posts and suspends their writer in one tap, and one undo brings all back in order", async () => {
    const { admin, hal, meg, out } = await serveNewsroom({ limits: { postsPerMinute: 1000 } });
    const talk = await admin.make(board("/News/Talk"));
    const thread = await write(meg, talk, "A real thread");
    const { results } = await out.change(
      ...Array.from({ length: 200 }, (_, n) =>
        post(talk, `Buy ${n}`, "Cheap", n % 2 ? { replyTo: thread } : {}),
      ),
    );
    const threads = async () =>
      (await admin.all(`/boards/${talk}/threads`)).map(({ id, replies }) => [id, replies]);
    const before = await threads();
    const phone = { viewport: { width: 390, height: 800 } };

    const reporter = await visit(meg, `/site/?node=${results[0].id}`, phone);
    await reporter.getByRole("link", { name: "Report" }).click();
    await reporter.getByLabel("It is spam").check();
    await button(reporter, "Send report").click();
    await reporter.getByText("The hosts have your report").waitFor();
    const tab = await visit(hal, "/moderation", phone);
    await tab.getByRole("link", { name: "Buy 0" }).click();
    await field(tab, "Statement").fill("Advertising");
    expect(await seriousFaults(tab)).toEqual([]);
    await button(tab, "Remove all and suspend").click();
    await tab.getByText("Nothing is waiting").waitFor();
    expect([(await threads()).length, await out.outcome(post(talk, "More"))]).toEqual([1, "suspended"]);

    await button(tab, "Undo").click();
    await tab.getByText("That has been undone").waitFor();
    expect(await threads()).toEqual(before);

    await tab.goto("/cases");
    await button(tab, "Buy 0").click();
    await eventually(async () => (await button(tab, "Dismiss").boundingBox())?.x).toBeGreaterThan(0);
    await button(tab, "Dismiss").click();
    await eventually(() => hal.all("/cases")).toEqual([]);
  });

  test("in the editor, a host reads a held post that cannot be published, and can only reject it", async () => {
    const { admin, hal, meg } = await serveNewsroom();
    const talk = await admin.make(board("/News/Talk", { properties: { holdWords: ["casino"] } }));
    const { results } = await meg.change(post(talk, "Cards", "At the casino"));
    await hal.change({ type: "Suspend", account: "meg", node: talk, statement: "Advertising" });

    const tab = await visit(hal, `/drafts/${results[0].proposal}`);

    await tab.getByText("At the casino").waitFor();
    expect([await button(tab, "Approve").count(), await button(tab, "Reject…").count()]).toEqual([0, 1]);
  });
});
