import { beforeEach, expect, test } from "vitest";
import {
  board,
  copy,
  delegate,
  folder,
  folders,
  move,
  page,
  remove,
  restore,
} from "../../support/commands.js";
import { account, erase, given } from "../../support/given.ts";

let admin;
let sysop;
let boss;

beforeEach(async () => {
  const site = await given(
    folders("/A", "/B", "/C"),
    board("/A/Owners"),
    ["ann", "friend", "boss"].map(account),
    { type: "Grant", node: "/", group: "members", level: "user" },
    delegate("/A", "ann", "sysop"),
    delegate("/B", "ann", "sysop"),
  );
  [admin, sysop, boss] = ["admin", "ann", "boss"].map((login) => site.as(login));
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
  ["ann", "manager", "moved"],
  ["ann", "sysop", "moved"],
])(
  "a row for %s as %s, %s out of a sysop's own board, never reaches the owner's",
  async (who, level, how) => {
    await plantTrap(who, level, how === "moved" ? move : copy);

    expect(await sysop.outcome(move("/A/Owners", "/A/Trap"))).toBe("forbidden");
    expect(await sysop.outcome(remove("/A/Owners"), restore("/A/Owners", { parent: "/A/Trap" }))).toBe(
      "forbidden",
    );
    expect(await admin.outcome(move("/A/Owners", "/A/Trap"))).toBe("ok");
  },
);

test("a row that a manager gave in their own area does not reach the nodes of another", async () => {
  await admin.change(delegate("/C", "ann", "manager"));
  await sysop.change(board("/C/Trap"), delegate("/C/Trap", "friend", "sysop"), move("/C/Trap", "/A"));

  const refusal = await sysop.decide(move("/A/Owners", "/A/Trap"));

  expect([refusal.code, refusal.detail]).toEqual(["forbidden", expect.stringContaining("level manager")]);
});

test("a group without members, or an account that is disabled, counts as somebody who gains", async () => {
  await admin.change(
    { type: "CreateGroup", name: "later" },
    folder("/A/ForGroup"),
    folder("/A/ForFriend"),
    { type: "Delegate", node: "/A/ForGroup", group: "later", level: "manager" },
    delegate("/A/ForFriend", "friend", "manager"),
    { type: "DisableAccount", account: "friend" },
  );

  expect(await sysop.outcome(move("/A/Owners", "/A/ForGroup"))).toBe("forbidden");
  expect(await sysop.outcome(move("/A/Owners", "/A/ForFriend"))).toBe("forbidden");
  await admin.change(erase("friend"));
  expect(await sysop.outcome(move("/A/Owners", "/A/ForFriend"))).toBe("ok");
});

test("a sysop moves things between their areas, unless that gives the things a new manager", async () => {
  await admin.change(delegate("/B", "friend", "sysop"), delegate("/B", "boss", "manager"));
  expect(await sysop.outcome(move("/A/Owners", "/B"))).toBe("forbidden");

  await admin.change(delegate("/A", "boss", "manager"));
  await boss.change(folder("/B/Open"), {
    type: "Delegate",
    node: "/B/Open",
    group: "everyone",
    level: "observer",
  });

  expect(await sysop.outcome(move("/A/Owners", "/B/Open"))).toBe("ok");
});

test("a sysop whose manager has been dismissed still moves things between the areas that they were given", async () => {
  await admin.change(folder("/C/One"), folder("/C/Two"), page("/C/One/Page"));
  await admin.change(delegate("/C", "boss", "manager"));
  await boss.change(delegate("/C/One", "ann", "sysop"), delegate("/C/Two", "ann", "sysop"));
  await admin.change({ type: "Revoke", node: "/C", account: "boss" });

  expect(await sysop.outcome(move("/C/One/Page", "/C/Two"))).toBe("ok");
});

test("a copy takes nothing out of a private area, or into a board within it, without a manager", async () => {
  await admin.change(
    folder("/A/Club"),
    board("/A/Club/Minutes"),
    delegate("/A/Club", "ann", "sysop", { private: true }),
  );
  await sysop.change(board("/A/Club/Mine", { dataSet: 2 }));

  expect(await sysop.outcome(copy("/A/Club/Minutes", "/B"))).toBe("forbidden");
  expect(await sysop.outcome(copy("/A/Club/Minutes", "/A/Club/Mine"))).toBe("forbidden");
  expect(await sysop.outcome(copy("/A/Club/Minutes", "/A/Club", { name: "Again" }))).toBe("ok");
  expect(await sysop.outcome(copy("/A/Owners", "/A/Club/Mine"))).toBe("ok");
  expect(await admin.outcome(copy("/A/Club/Minutes", "/B"))).toBe("ok");
});
