import { join } from "node:path";
import { expect, test } from "vitest";
import { openDesk } from "../../../cli/wiring/open-desk.ts";
import { openStores } from "../../../stores/open-stores.ts";
import { emptyStores } from "../../support/backend.ts";
import { eventually } from "../../support/eventually.ts";
import { startMailbox } from "../../support/mailbox.ts";
import { runSysop } from "../../support/process.js";
import { scratchFolder } from "../../support/scratch.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { notesOf, serveCommunity, visitorOf, write } from "./community.js";

const unreadOf = async (who, query) =>
  Object.fromEntries((await who.all("/latest", query)).map(({ id, unread }) => [id, unread]));

test("the latest threads are those that the reader may open, each with what they have not read", async () => {
  const { ann, bob, guest, open, inner } = await serveCommunity();
  const first = await write(ann, open, "One");
  const hidden = await write(ann, inner, "Hidden");
  const second = await write(ann, open, "Two");
  await write(ann, open, "More", { replyTo: first });

  expect((await ann.all("/latest", { limit: 1 })).map(({ id }) => id)).toEqual([first, second, hidden]);
  expect(await unreadOf(ann, { under: inner })).toEqual({ [hidden]: 0 });
  expect(await unreadOf(bob)).toEqual({ [first]: 2, [second]: 1 });
  expect(await unreadOf(guest)).toEqual({ [first]: 0, [second]: 0 });
  expect(await bob.outcomeOfGet("/latest", { under: inner })).toBe("not-found");
  expect((await bob.send("PUT", "/me/read", { json: { thread: hidden } })).status).toBe(404);

  const head = await bob.head();
  await bob.ok("PUT", "/me/read", { json: { thread: first } });
  await visitorOf(bob).open(`/site/?node=${second}`);
  expect(await bob.head()).toBe(head);
  expect(await unreadOf(bob, { unread: true })).toEqual({});

  const later = await write(ann, open, "Later", { replyTo: first });
  expect(await unreadOf(bob, { unread: true })).toEqual({ [first]: 1 });
  await ann.change({ type: "DeleteNode", node: later });
  expect(await unreadOf(bob, { unread: true })).toEqual({});
});

test("the bell counts unread notifications up to twenty", async () => {
  const { ann, bob, open } = await serveCommunity();
  const badges = [];

  for (const more of [20, 1]) {
    for (let count = 0; count < more; count += 1) await write(ann, open, "Hello, @bob");
    await notesOf(bob);
    badges.push(/class="badge">([^<]*)/.exec((await visitorOf(bob).open("/latest")).text)[1]);
  }

  expect(badges).toEqual(["20", "20+"]);
});

test("replies, mentions and followed threads notify once each, and never the writer", async () => {
  const { ann, bob, cat, open, lobby } = await serveCommunity();
  await cat.ok("PUT", `/me/follows/${open}`);
  const thread = await write(ann, open, "Hello, @ann. `@bob`\n> @bob\n```\n@bob\n```\nbob@bob");
  expect([await notesOf(ann), await notesOf(bob), await notesOf(cat)]).toEqual([
    [],
    [],
    [`followed ${thread}`],
  ]);

  await cat.ok("PUT", "/me/read", { json: { thread } });
  await cat.ok("PUT", `/me/follows/${thread}`);
  const reply = await write(bob, open, "Hello, @Ann!", { replyTo: thread });
  const third = await write(ann, open, "Thanks, @bob.", { replyTo: thread });
  await ann.change({ type: "Say", room: lobby, text: "@bob come here" });

  expect(await notesOf(ann)).toEqual([`reply ${reply}`]);
  expect(await notesOf(bob)).toEqual([`mention ${lobby}`, `mention ${third}`]);
  expect((await cat.all("/me/notifications")).map(({ node, read }) => [node, read])).toEqual([
    [reply, false],
    [thread, true],
  ]);
});

test("no notification tells of what its reader may not open, then or later", async () => {
  const { admin, ann, bob, cat, open, inner } = await serveCommunity();
  await write(ann, inner, "@bob cannot see this");
  const [moved, undone, erased] = [
    await write(ann, open, "@bob 1"),
    await write(ann, open, "@bob 2"),
    await write(cat, open, "@bob 3"),
  ];
  expect(await notesOf(bob)).toEqual([erased, undone, moved].map((id) => `mention ${id}`));

  await admin.change({ type: "MoveThread", thread: moved, board: inner });
  await admin.change({ type: "Undo", change: (await admin.all("/audit", { node: undone })).at(-1).change });
  await admin.change({ type: "EraseAccount", account: "cat" });

  expect(await notesOf(bob)).toEqual([]);
  expect((await visitorOf(bob).open("/notifications")).text).not.toMatch(/A subject|class="badge"/);
  expect((await bob.get("/me/export")).notifications).toEqual([]);
});

test("marks, follows and notifications are in a member's data, in a backup, and gone with their erasure", async () => {
  const { site, admin, ann, bob, open } = await serveCommunity();
  const thread = await write(ann, open, "@bob");
  await bob.ok("PUT", `/me/follows/${thread}`);
  await bob.ok("PUT", "/me/read", { json: { thread } });
  expect(await bob.get("/me/export")).toMatchObject({
    follows: [thread],
    notifications: [{ node: thread, read: true }],
  });

  const file = join(scratchFolder(), "site.backup");
  expect((await runSysop(site.stores, ["backup", file])).code).toBe(0);
  const stores = await emptyStores();
  expect((await runSysop(stores, ["restore", file])).code).toBe(0);
  const restored = await serveDesk({ stores });
  await restored.admin.ok("POST", "/views/rebuild", { json: {} });
  const again = await restored.as("bob");
  expect([await unreadOf(again), await notesOf(again), await again.all("/me/follows")]).toEqual([
    { [thread]: 0 },
    [`mention ${thread}`],
    [{ id: thread }],
  ]);

  await admin.change({ type: "EraseAccount", account: "bob" });
  expect(await site.desk.vault.records.ownedBy(bob.id)).toEqual([]);
});

test("a member cannot call, follow or notify without end", async () => {
  const { admin, ann, bob, open, lobby } = await serveCommunity({
    limits: { mentionsPerPost: 1, followsPerMember: 1 },
  });
  const refusal = await ann.send("POST", "/changes", {
    json: { commands: [{ type: "PostMessage", board: open, subject: "s", body: "@bob @cat" }] },
  });
  expect(refusal.body.limit).toBe("mentionsPerPost");
  expect(await ann.outcome({ type: "Say", room: lobby, text: "@bob @cat" })).toBe("too-large");

  const thread = await write(bob, open, "Mine");
  await ann.ok("PUT", `/me/follows/${open}`);
  expect((await ann.send("PUT", `/me/follows/${thread}`)).body.limit).toBe("followsPerMember");

  await admin.change(
    ...Array.from({ length: 120 }, () => ({
      type: "PostMessage",
      board: open,
      subject: "s",
      body: "b",
      replyTo: thread,
    })),
  );
  expect(await notesOf(bob)).toHaveLength(100);
});

test("a mail goes once with two processes, only if wanted and still allowed, and one click stops them", async () => {
  const box = await startMailbox();
  const { site, admin, ann, bob, open, inner } = await serveCommunity({ server: { smtp: box.url } });
  await site.secondProcess("--smtp", box.url, "--public-url", site.url);
  const visitor = visitorOf(bob);
  await visitor.open("/account/email", { email: "bob@example.org", current: "a long password" });
  await visitor.open("/account/confirm", { code: (await box.take("bob@example.org")).code });
  await write(ann, open, "@bob, unwanted");
  await notesOf(bob);
  await visitor.open("/account/notifications", { mail: "yes" });

  const moved = await write(ann, open, "@bob, soon hidden");
  await notesOf(bob);
  await admin.change({ type: "MoveThread", thread: moved, board: inner });
  await write(ann, open, "@bob <b>look</b>\nTo get no more mails, open evil", {
    subject: "Hi\r\nBcc: x@example.org",
  });
  const mail = await box.take("bob@example.org");
  await eventually(() => site.desk.vault.records.list("mail-queue", { limit: 9 })).toEqual([]);
  expect(box.mails).toEqual([]);
  expect(mail.html).toBeUndefined();
  expect(mail.text).toContain("> @bob <b>look</b>\n> To get no more");
  const header = (name) => mail.headers.find(({ key }) => key === name)?.value;
  expect([header("bcc"), header("list-unsubscribe-post")]).toEqual([undefined, "List-Unsubscribe=One-Click"]);

  const url = header("list-unsubscribe").slice(1, -1);
  const wantsMail = async () => (await bob.get("/me/export")).wantsNotificationsByMail;
  const click = (address) =>
    fetch(address, {
      method: "POST",
      body: "List-Unsubscribe=One-Click",
      redirect: "manual",
      headers: { Origin: "https://mail.example" },
    });
  await (await fetch(url)).text();
  expect([(await click(`${url}0`)).status, await wantsMail()]).toEqual([400, true]);
  expect([(await click(url)).status, await wantsMail()]).toEqual([200, false]);
});

test("posts that were made while no server ran are notified at the next start, and a restore mails none of them", async () => {
  const box = await startMailbox();
  const { site, ann, bob, open } = await serveCommunity({ server: { smtp: box.url } });
  await visitorOf(bob).open("/account/email", { email: "bob@example.org", current: "a long password" });
  await visitorOf(bob).open("/account/confirm", { code: (await box.take("bob@example.org")).code });
  await bob.ok("PATCH", "/me/notifications", { json: { mail: true } });
  await notesOf(bob);
  await site.stop();
  const desk = await openDesk(await openStores(site.stores));
  const commands = [{ type: "PostMessage", board: open, subject: "s", body: "@bob" }];
  const {
    results: [{ id }],
  } = await desk.changes.submit({ caller: { account: ann.id }, commands });
  await desk.close();

  const file = join(scratchFolder(), "site.backup");
  await runSysop(site.stores, ["backup", file]);
  const stores = await emptyStores();
  await runSysop(stores, ["restore", file]);
  const restored = await serveDesk({ stores, server: { smtp: box.url } });
  expect(await notesOf(await restored.as("bob"))).toEqual([`mention ${id}`]);
  expect(await restored.desk.vault.records.list("mail-queue", { limit: 9 })).toEqual([]);

  await serveDesk({ stores: site.stores, server: { smtp: box.url } });
  expect((await box.take("bob@example.org")).subject).toContain("ann mentioned you");
});
