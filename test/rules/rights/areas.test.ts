import { beforeEach, expect, test } from "vitest";
import {
  board,
  copy,
  delegate,
  folder,
  folders,
  grant,
  link,
  makePrivate,
  move,
  page,
  remove,
  rename,
  restore,
  room,
  say,
  set,
} from "../../support/commands.js";
import { given, member, refused } from "../../support/given.ts";

let site;
let admin;
let sysop;

beforeEach(async () => {
  site = await given(
    folders("/A", "/B", "/C"),
    page("/A/Page"),
    page("/A/Old"),
    board("/B/Board"),
    remove("/A/Old"),
    member("ann", { "/A": "sysop", "/C": "manager" }),
  );
  [admin, sysop] = [site.admin, site.as("ann")];
});

test("a delegated sysop is refused outside their area, and on its top", async () => {
  await admin.change(board("/B/Other"), board("/B/Board/Inner"), member("bob", { "/B/Board": "sysop" }));
  const attempts = [
    board("/B/Other/new"),
    set("/B/Other", { description: "Mine" }),
    rename("/B/Board", "Mine"),
    move("/B/Board/Inner", "/B/Other"),
    link("/B/Board/Inner", "/B/Other"),
    remove("/B/Other"),
    remove("/B/Board"),
  ];

  for (const command of attempts) expect(await site.as("bob").outcome(command)).toBe("forbidden");
});

test("the sysop of A cannot move, copy, link or restore into B, and a link gives no rights", async () => {
  for (const command of [
    move("/A/Page", "/B"),
    copy("/A/Page", "/B"),
    link("/A/Page", "/B"),
    restore("/A/Old", { parent: "/B" }),
  ]) {
    expect(await sysop.outcome(command)).toBe("forbidden");
  }

  await sysop.change(link("/B/Board", "/A"), set("/A/Board", { description: "The link's own" }));

  expect(await sysop.outcome(board("/A/Board/Sub"))).toBe("forbidden");
  expect(admin.node("/B/Board").properties).toEqual({});
});

test("the sysop of A who manages C cannot raise their level by moving or restoring into C", async () => {
  expect(await sysop.outcome(move("/A/Page", "/C"))).toBe("forbidden");
  expect(await sysop.outcome(restore("/A/Old", { parent: "/C" }))).toBe("forbidden");
  await sysop.change(page("/C/Mine"));
  expect(await sysop.outcome(move("/C/Mine", "/A"))).toBe("ok");
});

test("a private area under a node keeps a mere sysop from deleting, moving or copying it", async () => {
  await admin.change(folders("/A/Outer", "/A/Outer/Vault", "/A/Aside"), makePrivate("/A/Outer/Vault"));

  for (const command of [remove("/A/Outer"), move("/A/Outer", "/A/Aside"), copy("/A/Outer", "/A/Aside")]) {
    const refusal = await sysop.decide(command);
    expect([refusal.code, JSON.stringify(refusal).includes("Vault")]).toEqual(["forbidden", false]);
  }
});

test("moving out of a private area needs a manager of it", async () => {
  await admin.change(
    folder("/A/Club"),
    page("/A/Club/Minutes"),
    delegate("/A/Club", "ann", "sysop", { private: true }),
  );

  expect(await sysop.decide(move("/A/Club/Minutes", "/A"))).toEqual(
    refused("forbidden", "out of a private area"),
  );
});

test("a friends-and-family board is private to its maker, and to managers from above", async () => {
  await admin.change(member("friend"), member("boss", { "/A": "manager" }));
  const id = await sysop.make(board("/A/Family", { dataSet: 2 }));
  const levels = () => ["ann", "boss", "friend"].map((login) => site.as(login).levelOn(id));
  expect(levels()).toEqual(["manager", "manager", undefined]);

  await sysop.change(grant(id, "friend", "user"));

  expect(levels()).toEqual(["manager", "manager", "user"]);
  expect(await sysop.outcome(grant(id, "friend", "manager"))).toBe("forbidden");
});

test("a line of chat that was removed in a private area comes back outside it only for a manager there", async () => {
  await admin.change(
    folders("/A/Club", "/A/Club/Box"),
    delegate("/A/Club", "sysop", "sysop", { private: true }),
  );
  const id = await site.as("sysop").make(room("/A/Club/Box/Lobby"));
  const line = (type) => ({ type, room: id, line: 1 });
  await site
    .as("sysop")
    .change(say(id, "wombat"), line("RemoveLine"), line("RestoreLine"), line("RemoveLine"));
  await admin.change(move("/A/Club/Box", "/C"));

  expect(await site.as("ann").outcome(line("RestoreLine"))).toBe("forbidden");
  expect(await admin.outcome(line("RestoreLine"))).toBe("ok");
});

test("reordering needs a sysop of both the node and its parent", async () => {
  await admin.change(
    delegate("/A/Page", "ann", "observer", { private: true }),
    delegate("/B/Board", "ann", "sysop"),
  );

  for (const command of [move("/A/Page", "/A"), move("/B/Board", "/B")]) {
    expect(await sysop.decide(command)).toEqual(refused("forbidden", "Reordering"));
  }
});
