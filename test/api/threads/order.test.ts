import { beforeAll, expect, test } from "vitest";
import { importFile, mail } from "../../formats/transfer.ts";
import { parseXml, read, texts } from "../../site/reader.ts";
import { board, move, post, remove, restore } from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";

let admin;
beforeAll(async () => {
  ({ admin } = await serveDesk());
});

const threadsOn = async (path) => (await admin.get(`/boards/${encodeURIComponent(path)}/threads`)).items;
const subjectsOn = async (path) => (await threadsOn(path)).map(({ first }) => first.name);
const dated = (Subject, date) => mail({ Subject, Date: date, "Message-ID": `<${Subject}@x>` });

test("a thread sinks when its newest reply is deleted, and rises when that is undone", async () => {
  await admin.change(board("/Talk"));
  const old = await admin.make(post("/Talk", "Old"));
  await admin.change(post("/Talk", "New"));
  const spam = await admin.make(post("/Talk", "Spam", "", { replyTo: old }));
  expect(await subjectsOn("/Talk")).toEqual(["Old", "New"]);

  const { change } = await admin.change(remove(spam));
  expect(await subjectsOn("/Talk")).toEqual(["New", "Old"]);

  await admin.change({ type: "Undo", change });
  expect(await subjectsOn("/Talk")).toEqual(["Old", "New"]);
});

test("a thread that comes back from the trash takes its old place", async () => {
  await admin.change(board("/Back"));
  const old = await admin.make(post("/Back", "Old"));
  await admin.change(post("/Back", "New"), remove(old));

  await admin.change(restore(old));

  expect(await subjectsOn("/Back")).toEqual(["New", "Old"]);
});

test("imported mail stands by its own date, in the list, the Atom feed and the sitemap", async () => {
  await admin.change(board("/List"), post("/List", "Today"));

  await importFile(admin, dated("Ancient", "Sat, 1 Mar 2003 10:00:00 +0000"), "/List");

  const then = "2003-03-01T10:00:00.000Z";
  const feed = parseXml((await read(admin, "/site/List?format=atom")).text);
  const sitemap = parseXml((await read(admin, "/sitemap.xml")).text);
  expect(await subjectsOn("/List")).toEqual(["Today", "Ancient"]);
  expect(texts(feed, "entry", "title")).toEqual(["Today", "Ancient"]);
  expect(texts(feed, "entry", "updated")[1]).toBe(then);
  expect(texts(sitemap, "url", "lastmod").at(-1)).toBe(then);
});

test("mail that is dated in the future gets a warning, and does not stay on top", async () => {
  await admin.change(board("/Ahead"));

  const { warnings } = await importFile(admin, dated("Prophecy", "Thu, 1 Jan 2099 00:00:00 +0000"), "/Ahead");
  await admin.change(post("/Ahead", "Today"));

  expect(warnings).toEqual([expect.stringContaining("1 message is dated in the future")]);
  expect(await subjectsOn("/Ahead")).toEqual(["Today", "Prophecy"]);
});

test("mail that is dated in the future is shown as written when it was imported", async () => {
  await admin.change(board("/Early"));
  await importFile(admin, dated("Forecast", "Thu, 1 Jan 2099 00:00:00 +0000"), "/Early");

  const [{ first, lastPostAt }] = await threadsOn("/Early");
  const feed = parseXml((await read(admin, "/site/Early?format=atom")).text);

  expect([lastPostAt, ...texts(feed, "entry", "published"), ...texts(feed, "entry", "updated")]).toEqual(
    Array(3).fill(first.createdAt),
  );
});

test("a thread whose first message is on another board is sorted by the subject that it shows", async () => {
  await admin.change(board("/Here"), board("/There"), post("/There", "Middle"));
  const opener = await admin.make(post("/Here", "Stays"));
  const stray = await admin.make(post("/Here", "Apple", "", { replyTo: opener }));
  await admin.change(move(stray, "/There"), post("/There", "Zebra", "", { replyTo: stray }));

  const { items } = await admin.get(`/boards/${encodeURIComponent("/There")}/threads`, { sort: "subject" });

  expect(items.map(({ subject }) => subject)).toEqual(["Apple", "Middle"]);
});
