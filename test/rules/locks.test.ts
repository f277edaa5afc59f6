import { beforeEach, expect, test } from "vitest";
import {
  board,
  copy,
  create,
  delegate,
  folder,
  folders,
  link,
  lock,
  move,
  page,
  post,
  remove,
  rename,
  restore,
  room,
  say,
  set,
  setBody,
  unlock,
} from "../support/commands.js";
import { given, member } from "../support/given.ts";

const describe = (node) => set(node, { description: "Changed" });

let site;
let holder;
let other;
let manager;

beforeEach(async () => {
  site = await given(
    folders("/A", "/A/Spare"),
    member("holder", { "/A": "sysop" }),
    member("other", { "/A": "sysop" }),
    member("boss", { "/A": "manager" }),
  );
  [holder, other, manager] = ["holder", "other", "boss"].map((login) => site.as(login));
});

test.each(["folder", "board", "room", "page", "content"])(
  "a locked %s may be edited by its holder alone",
  async (kind) => {
    const id = await holder.make(create(kind, `/A/${kind}`));
    await holder.change(lock(id));

    expect(other.node(id).lock).toMatchObject({ holder: holder.id, deep: false });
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
    await holder.change(describe(id), unlock(id));
    expect(await other.outcome(rename(id, `${kind} 2`))).toBe("ok");
  },
);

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

  expect(await other.decide(setBody("/A/Deep/a/b", "Mine"))).toMatchObject({
    code: "locked",
    detail: expect.stringMatching(/^holder holds a lock until /),
  });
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

test("a manager has to break a lock before editing", async () => {
  await holder.change(page("/A/Stuck"), lock("/A/Stuck"));

  expect(await manager.outcome(describe("/A/Stuck"))).toBe("locked");
  await manager.change(unlock("/A/Stuck"));
  expect(await other.outcome(describe("/A/Stuck"))).toBe("ok");
});

test("a member cannot lock at all", async () => {
  expect(await site.as("user").outcome(lock("/A/Spare"))).toBe("forbidden");
});

test("locks run out, whether they were taken under a clock that was ahead or after it", async () => {
  site.wait(24 * 3600);
  await holder.change(lock("/A", { seconds: 60 }));
  site.wait(-24 * 3600);
  await holder.change(lock("/A/Spare", { seconds: 60 }));
  expect(await other.outcome(describe("/A/Spare"))).toBe("locked");

  site.wait(120);

  expect(await other.outcome(describe("/A/Spare"), describe("/A"))).toBe("ok");
});
