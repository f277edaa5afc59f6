import { beforeEach, expect, test } from "vitest";
import { board, copy, delegate, folder, move, page, remove, restore } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

let desk;
let sysop;

beforeEach(async () => {
  desk = await openTestDesk({ logins: ["sysop", "friend", "boss"] });
  sysop = desk.as("sysop");
  await desk.admin.change(
    ...["/A", "/B", "/C"].map((path) => folder(path)),
    board("/A/Owners"),
    delegate("/A", "sysop", "sysop"),
    delegate("/B", "sysop", "sysop"),
  );
});

/** The sysop brings a board into /A on which they have given somebody a level, by a move or a copy. */
function plantTrap(who, level, bring = move) {
  return sysop.change(
    board("/A/Family", { dataSet: 2 }),
    board("/A/Family/Trap"),
    delegate("/A/Family/Trap", who, level),
    bring("/A/Family/Trap", "/A"),
  );
}

test.each([
  ["friend", "manager", "moved"],
  ["friend", "manager", "copied"],
  ["friend", "sysop", "moved"],
  ["friend", "host", "copied"],
  ["sysop", "manager", "moved"],
  ["sysop", "sysop", "moved"],
])(
  "a row for %s as %s, %s out of a sysop's own board, never reaches the owner's",
  async (who, level, how) => {
    await plantTrap(who, level, how === "moved" ? move : copy);

    expect(await sysop.outcome(move("/A/Owners", "/A/Trap"))).toBe("forbidden");
    expect(await sysop.outcome(remove("/A/Owners"), restore("/A/Owners", { parent: "/A/Trap" }))).toBe(
      "forbidden",
    );
    expect(await desk.admin.outcome(move("/A/Owners", "/A/Trap"))).toBe("ok");
  },
);

test("a row that a manager gave in their own area does not reach the nodes of another", async () => {
  await desk.admin.change(delegate("/C", "sysop", "manager"));
  await sysop.change(board("/C/Trap"), delegate("/C/Trap", "friend", "sysop"), move("/C/Trap", "/A"));

  const refusal = await sysop.submit(move("/A/Owners", "/A/Trap"));

  expect([refusal.code, refusal.detail]).toEqual(["forbidden", expect.stringContaining("level manager")]);
});

test("an undo cannot carry the owner's board back to a friend's", async () => {
  await plantTrap("friend", "manager");
  await sysop.change(board("/A/Trap/Carrier"));
  const { change } = await sysop.change(move("/A/Trap/Carrier", "/A"));
  await sysop.change(move("/A/Owners", "/A/Carrier"));

  expect((await sysop.submit({ type: "Undo", change })).code).toBe("forbidden");
});

test("a group without members, or an account that is disabled, counts as somebody who gains", async () => {
  await desk.admin.change(
    { type: "CreateGroup", name: "later" },
    folder("/A/ForGroup"),
    folder("/A/ForFriend"),
    { type: "Delegate", node: "/A/ForGroup", group: "later", level: "manager" },
    delegate("/A/ForFriend", "friend", "manager"),
    { type: "DisableAccount", account: "friend" },
  );

  expect(await sysop.outcome(move("/A/Owners", "/A/ForGroup"))).toBe("forbidden");
  expect(await sysop.outcome(move("/A/Owners", "/A/ForFriend"))).toBe("forbidden");
  await desk.admin.change({ type: "EraseAccount", account: "friend" });
  expect(await sysop.outcome(move("/A/Owners", "/A/ForFriend"))).toBe("ok");
});

test("a sysop moves things between their areas, unless that gives the things a new manager", async () => {
  await desk.admin.change(delegate("/B", "friend", "sysop"), delegate("/B", "boss", "manager"));
  expect(await sysop.outcome(move("/A/Owners", "/B"))).toBe("forbidden");

  await desk.admin.change(delegate("/A", "boss", "manager"));
  await desk.as("boss").change(folder("/B/Open"), {
    type: "Delegate",
    node: "/B/Open",
    group: "everyone",
    level: "observer",
  });

  expect(await sysop.outcome(move("/A/Owners", "/B/Open"))).toBe("ok");
});

test("a sysop whose manager has been dismissed still moves things between the areas that they were given", async () => {
  await desk.admin.change(folder("/C/One"), folder("/C/Two"), page("/C/One/Page"));
  await desk.admin.change(delegate("/C", "boss", "manager"));
  await desk.as("boss").change(delegate("/C/One", "sysop", "sysop"), delegate("/C/Two", "sysop", "sysop"));
  await desk.admin.change({ type: "Revoke", node: "/C", account: "boss" });

  expect(await sysop.outcome(move("/C/One/Page", "/C/Two"))).toBe("ok");
});

test("a copy takes nothing out of a private area, or into a board within it, without a manager", async () => {
  await desk.admin.change(
    folder("/A/Club"),
    board("/A/Club/Minutes"),
    delegate("/A/Club", "sysop", "sysop", { private: true }),
  );
  await sysop.change(board("/A/Club/Mine", { dataSet: 2 }));

  expect(await sysop.outcome(copy("/A/Club/Minutes", "/B"))).toBe("forbidden");
  expect(await sysop.outcome(copy("/A/Club/Minutes", "/A/Club/Mine"))).toBe("forbidden");
  expect(await sysop.outcome(copy("/A/Club/Minutes", "/A/Club", { name: "Again" }))).toBe("ok");
  expect(await sysop.outcome(copy("/A/Owners", "/A/Club/Mine"))).toBe("ok");
  expect(await desk.admin.outcome(copy("/A/Club/Minutes", "/B"))).toBe("ok");
});
