import { beforeAll, expect, test } from "vitest";
import { content, refusalOf } from "../content/repository.js";
import {
  board,
  copy,
  delegate,
  folder,
  link,
  move,
  page,
  post,
  remove,
  rename,
  restore,
  room,
  say,
  set,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";

const lock = (node, fields) => ({ type: "LockNode", node, ...fields });
const unlock = (node) => ({ type: "UnlockNode", node });
const describe = (node) => set(node, { description: "Changed" });

let site;
let holder;
let other;
let manager;

beforeAll(async () => {
  site = await startSite();
  await site.admin.change(folder("/A"), folder("/A/Spare"));
  holder = await site.member("holder", { "/A": "sysop" });
  other = await site.member("other", { "/A": "sysop" });
  manager = await site.member("manager", { "/A": "manager" });
});

test.each([
  ["folder", folder],
  ["board", board],
  ["room", room],
  ["page", page],
  ["content", content],
])("a locked %s shows its holder, who alone may edit it", async (kind, make) => {
  const id = await holder.make(make(`/A/${kind}`));
  await holder.change(lock(id));

  expect((await other.node(id)).lock).toMatchObject({ holder: { login: "holder" }, deep: false });
  for (const command of [
    describe(id),
    rename(id, "x"),
    move(id, "/A/Spare"),
    remove(id),
    lock(id),
    unlock(id),
  ]) {
    expect(await other.outcome(command)).toBe("locked");
  }
  expect(await holder.outcome(describe(id), unlock(id))).toBe("ok");
  expect(await other.outcome(rename(id, `${kind} 2`))).toBe("ok");
});

test("a shallow lock guards the list of children, and not the children themselves", async () => {
  await holder.change(
    folder("/A/Shallow"),
    page("/A/Shallow/kept"),
    page("/A/Shallow/gone"),
    remove("/A/Shallow/gone"),
    lock("/A/Shallow"),
  );

  expect(await other.outcome(describe("/A/Shallow/kept"))).toBe("ok");
  for (const command of [
    page("/A/Shallow/new"),
    remove("/A/Shallow/kept"),
    restore("/A/Shallow/gone"),
    move("/A/Spare", "/A/Shallow"),
    copy("/A/Spare", "/A/Shallow"),
    link("/A/Spare", "/A/Shallow"),
  ]) {
    expect(await other.outcome(command)).toBe("locked");
  }
});

test("a deep lock guards all under it, and the refusal names its holder", async () => {
  await holder.change(
    folder("/A/Deep"),
    page("/A/Deep/a"),
    page("/A/Deep/a/b"),
    lock("/A/Deep", { deep: true }),
  );

  expect(await refusalOf(other, { type: "SetContent", node: "/A/Deep/a/b", body: "Mine" })).toEqual([
    "locked",
    expect.stringMatching(/^holder holds a lock until /),
  ]);
  expect(await other.outcome(lock("/A/Deep/a"))).toBe("locked");
  expect(await other.outcome(copy("/A/Deep", "/A/Spare"), describe("/A/Spare/Deep/a"))).toBe("ok");
});

test("a lock further down keeps the folder above from being taken away or locked deep", async () => {
  await holder.change(folder("/A/Above"), page("/A/Above/held"), lock("/A/Above/held"));

  for (const command of [
    remove("/A/Above"),
    move("/A/Above", "/A/Spare"),
    lock("/A/Above", { deep: true }),
  ]) {
    expect(await other.outcome(command)).toBe("locked");
  }
});

test("a lock stops neither posts, chat nor changes of rights", async () => {
  await holder.change(
    folder("/A/Busy"),
    board("/A/Busy/b"),
    room("/A/Busy/r"),
    lock("/A/Busy", { deep: true }),
  );

  expect(await other.outcome(post("/A/Busy/b", "Hello"), say("/A/Busy/r", "Hello"))).toBe("ok");
  expect(await manager.outcome(delegate("/A/Busy", "other", "host"))).toBe("ok");
});

test("a manager has to break a lock before editing, and history records it", async () => {
  const id = await holder.make(page("/A/Stuck"));
  await holder.change(lock(id));

  expect(await manager.outcome(describe(id))).toBe("locked");
  await manager.change(unlock(id));
  expect(await other.outcome(describe(id))).toBe("ok");
  expect(
    (await manager.all("/audit", { node: id }))
      .map(({ actor, summary }) => [actor.login, summary])
      .slice(1, 3),
  ).toEqual([
    ["manager", "Broke the lock of holder on Stuck"],
    ["holder", "Locked Stuck"],
  ]);
});

test("a lock outlasts a restart, and ends by itself", async () => {
  const id = await holder.make(page("/A/Brief"));
  await holder.change(lock(id));
  await site.restart();
  expect(await other.outcome(describe(id))).toBe("locked");

  await holder.change(lock(id, { seconds: 1 }));
  await expect.poll(() => other.outcome(describe(id)), { timeout: 30_000 }).toBe("ok");
  expect((await other.node(id)).lock).toBeUndefined();
});

test("of two who lock at once, one wins; and a member cannot lock at all", async () => {
  const id = await holder.make(page("/A/Wanted"));
  const member = await site.member("member");

  expect(await member.outcome(lock(id))).toBe("forbidden");
  expect((await Promise.all([holder.outcome(lock(id)), other.outcome(lock(id))])).sort()).toEqual([
    "locked",
    "ok",
  ]);
});
