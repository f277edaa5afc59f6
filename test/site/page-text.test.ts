import { beforeAll, expect, test } from "vitest";
import { serveCommunity, uploadOf, visitorOf, write } from "../api/members/community.js";
import { metadataOf, photograph } from "../support/pictures.js";
import { found, listed, read } from "./reader.ts";

let site, admin, ann, guest, open;
beforeAll(async () => {
  ({ site, admin, ann, guest, open } = await serveCommunity());
});

const page = async (id, who = guest) => (await visitorOf(who).open(`/site/?node=${id}`)).text;
const create = (kind, parent, name, body) => admin.make({ type: "CreateNode", parent, kind, name, body });

test("headings have ids, each its own", async () => {
  const text = await page(
    await create(
      "page",
      "/",
      "Manual",
      "[x](#install)\n\n## Install\n\n## Install\n\n## Main\n\n## Über `uns`!",
    ),
  );
  expect(found(text, /<h2 id="([^"]*)/g)).toEqual(["install", "install-1", "main-1", "über-uns"]);
});

test("links and pictures between nodes last when the page or its target moves, or another takes the name", async () => {
  const [here, there, secret] = [
    await create("folder", "/", "Here"),
    await create("folder", "/", "There"),
    await create("folder", "/", "Secret"),
  ];
  const [rules, photo] = [
    await create("page", here, "Rules"),
    await create("download", here, "photo.png", "x"),
  ];
  const guide = await create(
    "page",
    here,
    "Guide",
    "[x](Rules#top) ![p](photo.png) [y](<Written later>) [z](../There)",
  );
  await create("page", here, "Written later");
  const addresses = async () =>
    found(/class="prose".*?<\/p>/s.exec(await page(guide))[0], /(?:href|src)="([^"]*)/g);

  await admin.change(
    { type: "RenameNode", node: rules, name: "Law" },
    { type: "MoveNode", node: photo, parent: "/" },
    { type: "MoveNode", node: guide, parent: there },
  );
  await create("page", here, "Rules");
  expect(await addresses()).toEqual([
    "/site/Here/Law#top",
    "/site/photo.png?file=body",
    "/site/Here/Written%20later",
    "/site/There",
  ]);

  await admin.change(
    { type: "Delegate", node: secret, account: "ann", level: "user", private: true },
    { type: "MoveNode", node: rules, parent: secret },
  );
  expect(await page(guide)).not.toMatch(/Secret|Law/);
});

test("right-to-left text runs its own way, and no name turns our words round or is invisible", async () => {
  expect(await page(await create("page", "/", "Hebrew", "English\n\nשלום world!"))).toContain(
    '<p dir="auto">שלום',
  );
  const turned = await write(ann, open, "b", { subject: "Nice\u202e" });
  await admin.change({ type: "SetProperties", node: turned, properties: { pinned: true } });
  await create("folder", "/", "Folder\u202e");
  await write(ann, open, "b", { subject: "\u200b" });
  await admin.make({ type: "ImportMessage", board: open, subject: "s", body: "b", author: "\u200b" });

  const [board, home] = [await page(open), await page("3-1-1")];
  expect(
    board + home + JSON.stringify((await admin.all("/audit")).map(({ summary }) => summary)),
  ).not.toMatch(/[\u202e\u200b]/);
  expect(listed(board)).toContain("(no subject)");
  expect(board).toContain("Unknown author");
});

test.each([
  ["Rules.pdf", "Rules.pdf"],
  ["House rules", "House rules.pdf"],
  ["Rules 2.1", "Rules 2.1.pdf"],
])("a download that is renamed %s is saved as %s", async (name, saved) => {
  const content = await uploadOf(admin, "%PDF", "draft.pdf");
  const node = await admin.make({
    type: "CreateNode",
    parent: "/",
    kind: "download",
    name: "draft.pdf",
    content,
  });
  await admin.change({ type: "RenameNode", node, name });
  expect((await admin.fetch("GET", `/nodes/${node}/content`)).headers.get("content-disposition")).toContain(
    saved,
  );
  expect(await page(node)).toContain(`download="${saved}"`);
});

test("the owner's name, logo, colour and welcome are on the site, and a member can set none of them", async () => {
  const looks = {
    type: "SetProperties",
    node: "/",
    properties: { siteName: "Club", colour: "#ffff00", welcome: "**Come in**" },
  };
  const logo = async (who) => ({
    type: "SetLogo",
    content: await uploadOf(who, await photograph(), "logo.jpg"),
  });
  expect([await ann.outcome(looks), await ann.outcome(await logo(ann))]).toEqual(["forbidden", "forbidden"]);
  await admin.change(looks);
  const { change } = await admin.change(await logo(admin));

  const home = await page("3-1-1");
  expect(home).toContain("<strong>Come in</strong>");
  expect(await metadataOf(await fetch(site.url + found(home, /<img src="([^"]*)/g)[0]))).toMatchObject({
    height: 256,
  });
  const theme = (await read(guest, found(home, /href="(\/site-theme[^"]*)/g)[0])).text;
  expect(found(theme, /--accent:(#\w+)/g)).toEqual([expect.stringMatching(/^#[67].[67].00$/), "#ffff00"]);

  await admin.change({ type: "Undo", change });
  expect(await page("3-1-1")).not.toContain("/site-logo");
});
