import { beforeAll, expect, test } from "vitest";
import { create, folder, lock, page, set, unlock } from "../support/commands.js";
import { startSite } from "../support/site.ts";

const describe = (node) => set(node, { description: "Changed" });

let site;
let holder;
let other;
let manager;

beforeAll(async () => {
  site = await startSite();
  await site.admin.change(folder("/A"));
  holder = await site.member("holder", { "/A": "sysop" });
  other = await site.member("other", { "/A": "sysop" });
  manager = await site.member("manager", { "/A": "manager" });
});

test.each(["folder", "board", "room", "page", "content"])("a locked %s shows its holder", async (kind) => {
  const id = await holder.make(create(kind, `/A/${kind}`));
  await holder.change(lock(id));

  expect((await other.node(id)).lock).toMatchObject({ holder: { login: "holder" }, deep: false });
});

test("history records that a manager broke a lock", async () => {
  const id = await holder.make(page("/A/Stuck"));
  await holder.change(lock(id));

  await manager.change(unlock(id));

  expect(
    (await manager.all("/audit", { node: id }))
      .map(({ actor, summary }) => [actor.login, summary])
      .slice(0, 2),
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

test("of two who lock at once, one wins", async () => {
  const id = await holder.make(page("/A/Wanted"));

  expect((await Promise.all([holder.outcome(lock(id)), other.outcome(lock(id))])).sort()).toEqual([
    "locked",
    "ok",
  ]);
});
