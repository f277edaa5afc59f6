import { beforeEach, expect, test } from "vitest";
import { board, makePrivate, post, remove, rename, set, setBody } from "../../support/commands.js";
import { erase, given, refused } from "../../support/given.ts";

let site;
let user;
let host;
let first;
let reply;

beforeEach(async () => {
  site = await given(board("/Talk"));
  [user, host] = [site.as("user"), site.as("host")];
  first = await user.make(post("/Talk", "Hello"));
  reply = await host.make(post("/Talk", "Re: Hello", "", { replyTo: first }));
});

test("a single message cannot be private", async () => {
  expect(await site.admin.outcome(makePrivate(reply))).toBe("not-private");
});

test("a host pins and closes a thread, and then only hosts reply in it", async () => {
  const late = post("/Talk", "Late", "", { replyTo: reply });
  expect(await user.outcome(set(first, { pinned: true }))).toBe("forbidden");

  await host.change(set(first, { pinned: true, closed: true }));

  expect([await user.outcome(late), await host.outcome(late)]).toEqual(["thread-closed", "ok"]);
});

test("in a closed thread, a member can delete their message but not edit it", async () => {
  const own = await host.make(post("/Talk", "Host's", "", { replyTo: first }));
  await host.change(set(first, { closed: true }));

  for (const edit of [(node) => rename(node, "Changed"), (node) => setBody(node, "Changed")]) {
    expect(await user.decide(edit(first))).toEqual(refused("thread-closed", "cannot be edited"));
    expect(await host.outcome(edit(own))).toBe("ok");
  }
  expect(await user.outcome(remove(first))).toBe("ok");
});

test("members edit and delete only their own messages", async () => {
  for (const edit of [remove, (node) => rename(node, "Mine"), (node) => setBody(node, "Mine")]) {
    expect([await user.outcome(edit(reply)), await user.outcome(edit(first))]).toEqual(["forbidden", "ok"]);
  }
});

test("only hosts post on a board for announcements", async () => {
  await site.admin.change(set("/Talk", { readOnly: true }));
  const news = post("/Talk", "News");

  expect([await user.outcome(news), await host.outcome(news)]).toEqual(["read-only", "ok"]);
});

test("a reply answers a message on its own board", async () => {
  await site.admin.change(board("/Other"), board("/Other/Inner"));

  for (const replyTo of [first, "/Other/Inner"]) {
    expect(await user.decide(post("/Other", "Re", "", { replyTo }))).toEqual(
      refused("invalid", "on the same board"),
    );
  }
});

test("a subject has at most 1000 characters", async () => {
  expect(await user.outcome(post("/Talk", "x".repeat(1000)))).toBe("ok");
  for (const command of [post("/Talk", "x".repeat(1001)), rename(first, "x".repeat(1001))]) {
    expect(await user.decide(command)).toEqual(refused("invalid", "at most 1000"));
  }
});

test("a message takes no new text once its writer has been erased", async () => {
  await site.admin.change(erase("user"));

  expect(await site.admin.outcome(setBody(first, "Again"))).toBe("erased");
});
