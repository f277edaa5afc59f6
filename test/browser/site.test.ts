import { beforeAll, describe, expect, test } from "vitest";
import { PUBLISH } from "../site/reader.ts";
import { button, eventually, field, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { board, download, folder, makePrivate, page, post, room, say, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const GUIDE =
  "Read **this** first.\n\n| Film | Year |\n| --- | ---: |\n| Metropolis | 1927 |\n\n{{embed /Movies/Reviews}}";
const heading = (tab) => tab.getByRole("heading", { level: 1 }).textContent();
const actions = (tab) => tab.locator(".toolbar .controls > *").allTextContents();

describe.skipIf(noBrowser)("the public site", () => {
  let site, admin, sysop, thread;
  const stored = async (id) => {
    const { name, properties } = await admin.node(id);
    return [name, properties.description, await admin.get(`/nodes/${id}/content`)];
  };
  const editing = async (name, fields) => {
    const id = await admin.make(page(`/Movies/${name}`, fields));
    const tab = await visit(sysop, `/site/Movies/${name}`);
    await button(tab, "Edit").click();
    await field(tab, "Title").waitFor();
    return { id, tab };
  };
  const save = async (tab) => {
    await Promise.all([tab.waitForEvent("load"), button(tab, "Save").click()]);
  };

  beforeAll(async () => {
    site = await startSite();
    ({ admin } = site);
    await admin.change(
      PUBLISH,
      folder("/Movies", { properties: { description: "All about film", topics: ["film"] } }),
      board("/Movies/Reviews"),
      page("/Movies/Guide", { body: `${GUIDE}\n\n{{embed /Movies/Xyzzy}}` }),
      room("/Movies/Lobby"),
      say("/Movies/Lobby", "Doors open at eight."),
      download("/Movies/list.txt", { body: "Metropolis" }),
      board("/Movies/Xyzzy"),
      makePrivate("/Movies/Xyzzy"),
      post("/Movies/Xyzzy", "Xyzzy", "Xyzzy"),
    );
    sysop = await site.member("movies-sysop", { "/Movies": "sysop" });
    thread = await admin.make(post("/Movies/Reviews", "Metropolis", "A marvel."));
    await sysop.change(post("/Movies/Reviews", "Re: Metropolis", "With the score.", { replyTo: thread }));
  });

  test("a guest reads it without JavaScript, and meets nothing private", async () => {
    const tab = await visit(site.guest, "/site/", { javaScriptEnabled: false });
    const follow = async (within, name) => {
      await tab.locator(within).getByRole("link", { name, exact: true }).click();
      await eventually(() => heading(tab)).toBe(name);
      expect(await tab.content()).not.toMatch(/xyzzy/i);
    };

    await follow(".top-menu", "Movies");
    await follow(".listing", "Guide");
    await follow(".embed", "Metropolis");
    expect(await tab.locator(".messages .plain").allTextContents()).toEqual(["A marvel.", "With the score."]);
    expect(await tab.locator(".breadcrumb a").allTextContents()).toEqual([
      "Home",
      "Movies",
      "Reviews",
      "Metropolis",
    ]);
    await follow(".side-menu", "Lobby");
    await follow(".breadcrumb", "Movies");
    await tab.getByRole("searchbox").fill("marvel");
    await button(tab, "Search").click();
    await follow(".hits", "Metropolis");
  });

  test("a thread's RDFa gives each message its own author and text", async () => {
    const tab = await visit(site.guest, `/site/?node=${thread}`);

    const item = await tab.locator("article").evaluate(function itemOf(subject) {
      const own = [...subject.querySelectorAll("[property]")].filter(
        (part) => part.parentElement.closest("[typeof]") === subject && !part.dateTime,
      );
      const values = own.map((part) => [
        part.getAttribute("property"),
        part.hasAttribute("typeof") ? itemOf(part) : part.textContent,
      ]);
      return { type: subject.getAttribute("typeof"), ...Object.fromEntries(values) };
    });

    expect(item).toEqual({
      type: "DiscussionForumPosting",
      name: "Metropolis",
      author: { type: "Person", name: (await admin.node(thread)).createdByName },
      text: "A marvel.",
      comment: { type: "Comment", author: { type: "Person", name: "movies-sysop" }, text: "With the score." },
    });
  });

  test.each(["light", "dark"])("pages fit a phone and pass axe, in %s", async (colorScheme) => {
    const tab = await visit(sysop, "/site/", { colorScheme, viewport: { width: 360, height: 700 } });
    const inMovies = ["Reviews", `Reviews/[${thread}]`, "Lobby", "list.txt", "Missing", "Guide"];

    for (const path of inMovies) {
      await tab.goto(`/site/Movies/${path}`);
      expect(await seriousFaults(tab), path).toEqual([]);
      expect(await tab.evaluate("document.documentElement.scrollWidth"), path).toBe(360);
    }
    await button(tab, "Edit").click();
    await field(tab, "Text").waitFor();
    expect(await seriousFaults(tab)).toEqual([]);
  });

  test("a sysop edits the title, description and text in place, as one change", async () => {
    const { id, tab } = await editing("Rules", { body: "Old text" });
    expect(await field(tab, "Text").inputValue()).toBe("Old text");

    await field(tab, "Title").fill("House rules?");
    await field(tab, "Description").fill("Short & sweet");
    await field(tab, "Text").fill("Be **kind**.");
    await save(tab);

    expect(tab.url()).toBe(`${site.url}/site/Movies/House%20rules%3F`);
    expect(await tab.locator(".prose strong").textContent()).toBe("kind");
    expect(await stored(id)).toEqual(["House rules?", "Short & sweet", "Be **kind**."]);
    const [{ actor, events }] = (await admin.get("/audit", { node: id })).items;
    expect([actor.login, ...events.map(({ type }) => type)]).toEqual([
      "movies-sysop",
      "NodeRenamed",
      "ContentSet",
      "PropertiesSet",
    ]);
  });

  test("two people's edits to different fields both survive", async () => {
    const { id, tab } = await editing("Shared", { body: "One\r\nTwo" });

    await field(tab, "Title").fill("Mine");
    await admin.change(set(id, { description: "Theirs" }), { type: "SetContent", node: id, body: "Three" });
    await save(tab);

    expect(await stored(id)).toEqual(["Mine", "Theirs", "Three"]);
  });

  test("on the same field the second is told, and keeps their typing", async () => {
    const { id, tab } = await editing("Contested", { body: "Start" });

    await field(tab, "Text").fill("My text");
    await field(tab, "Description").fill("My words");
    await admin.change(set(id, { description: "Their words" }), {
      type: "SetContent",
      node: id,
      body: "Their text",
    });
    await button(tab, "Save").click();

    await eventually(() => tab.locator(".field .plain:visible").allTextContents()).toEqual([
      "Their words",
      "Their text",
    ]);
    expect(await field(tab, "Text").inputValue()).toBe("My text");
    expect(await stored(id)).toEqual(["Contested", "Their words", "Their text"]);
    await save(tab);
    expect(await stored(id)).toEqual(["Contested", "My words", "My text"]);
  });

  test("a refusal is shown and keeps the typing, and Cancel brings the page back", async () => {
    const { tab } = await editing("Draft");

    await field(tab, "Title").fill("guide");
    await button(tab, "Save").click();

    await eventually(() => tab.getByRole("alert").textContent()).toMatch(/already holds/);
    expect(await field(tab, "Title").inputValue()).toBe("guide");
    await button(tab, "Cancel").click();
    expect(await heading(tab)).toBe("Draft");
  });

  test("the home page's title is the site's name", async () => {
    const tab = await visit(admin, "/site/");

    await button(tab, "Edit").click();
    await field(tab, "Title").fill("Picture Palace");
    await save(tab);

    expect(await tab.locator(".brand").textContent()).toBe("Picture Palace");
  });

  test("the toolbar has the actions of the reader's level, and they work", async () => {
    const id = await admin.make(post("/Movies/Reviews", "Notice", "Read me"));
    const host = await visit(await site.member("movies-host", { "/Movies": "host" }), `/site/?node=${id}`);
    await eventually(() => actions(host)).toEqual(["Properties", "Pin thread", "Close thread"]);
    await Promise.all([host.waitForEvent("load"), button(host, "Pin thread").click()]);
    await button(host, "Unpin thread").waitFor();

    const tab = await visit(sysop, "/site/Movies/Reviews");
    await eventually(() => actions(tab)).toEqual([
      "Edit",
      "New",
      "Move",
      "Delete",
      "Lock",
      "History",
      "Properties",
    ]);
    await tab.getByRole("link", { name: "Notice" }).click();
    await tab.waitForURL(`**/*${id}*`);
    await button(tab, "Delete").click();
    await button(tab, "Move to the trash").click();
    await tab.waitForURL("**/site/Movies/Reviews");
    expect(await admin.outcomeOfGet(`/nodes/${id}`)).toBe("not-found");
  });

  test("a host pins and closes a thread whose first message is gone", async () => {
    const id = await admin.make(post("/Movies/Reviews", "Nosferatu", "Gone"));
    await admin.change(post("/Movies/Reviews", "Re", "Stays", { replyTo: id }), {
      type: "DeleteNode",
      node: id,
    });
    const host = await visit(await site.member("late-host", { "/Movies": "host" }), `/site/?node=${id}`);

    for (const label of ["Pin thread", "Close thread"])
      await Promise.all([host.waitForEvent("load"), button(host, label).click()]);

    await eventually(() => actions(host)).toEqual(["Unpin thread", "Reopen thread"]);
    expect(await admin.get(`/threads/${id}`)).toMatchObject({ pinned: true, closed: true });
  });
});
