import { beforeEach, expect, test } from "vitest";
import {
  board,
  copy,
  delegate,
  folder,
  folders,
  grant,
  makePrivate,
  move,
  set,
  setToken,
} from "../../support/commands.js";
import { given, member, refused } from "../../support/given.ts";

const toGuests = (node, type = "Delegate") => ({ type, node, group: "everyone", level: "observer" });

let admin;
let maker;
let friend;
let boss;

beforeEach(async () => {
  const site = await given(
    folders("/A", "/A/Public"),
    member("maker", { "/A": "sysop" }),
    member("boss", { "/A": "manager" }),
    member("friend"),
    toGuests("/A/Public"),
  );
  [admin, maker, friend, boss] = ["admin", "maker", "friend", "boss"].map((login) => site.as(login));
  await maker.change(board("/A/Family", { dataSet: 2 }), board("/A/Family/Inner"));
});

test("making a board gives no say over tokens, go words or guests", async () => {
  const goWord = { goWord: "family" };

  expect(await maker.decide({ type: "CreateToken", name: "Spare" })).toEqual(
    refused("forbidden", "other than on a board of your own"),
  );
  for (const command of [set("/A/Family", goWord), board("/A/Family/New", { properties: goWord })]) {
    expect(await maker.decide(command)).toEqual(refused("forbidden", "Setting a go word needs an appointed"));
  }
  expect(await maker.decide(toGuests("/A/Family"))).toEqual(refused("forbidden", "Letting guests in"));
});

test("being appointed in one area lends no power to a board that one made in another", async () => {
  await admin.change(folder("/C"), delegate("/C", "maker", "manager"));
  const token = await maker.make({ type: "CreateToken", name: "Mine" });
  await maker.change({ type: "Grant", token, account: "maker", level: "manager" });

  expect(await maker.outcome(set("/A/Family", { goWord: "family" }))).toBe("forbidden");
  expect(await maker.outcome({ type: "SetToken", node: "/A/Family/Inner", token })).toBe("forbidden");
});

test("the maker cannot bring a board of their own before guests by opening, moving or copying it", async () => {
  const opening = (node) => setToken(node, maker.node(node).token, { private: false });
  await maker.change(board("/A/Public/Mine", { dataSet: 2 }), delegate("/A/Family/Inner", "maker", "sysop"));

  expect(await maker.outcome(opening("/A/Public/Mine"))).toBe("forbidden");
  expect(await maker.outcome(move("/A/Family/Inner", "/A/Public"))).toBe("forbidden");
  expect(await maker.outcome(copy("/A/Family/Inner", "/A/Public"))).toBe("forbidden");
  await maker.change(opening("/A/Family"));
  expect(await maker.outcome(move("/A/Family", "/A/Public"))).toBe("forbidden");
  await maker.change(makePrivate("/A/Family/Inner"));
  expect(await boss.outcome(opening("/A/Public/Mine"))).toBe("ok");
});

test("a token on no node is no way round: it takes no row for guests from the maker", async () => {
  const token = await maker.make(delegate("/A/Family/Inner", "friend", "user"));
  await maker.change({ type: "SetToken", node: "/A/Family/Inner", token: null });

  expect(await maker.outcome({ type: "Grant", token, group: "everyone", level: "viewer" })).toBe("forbidden");
  expect(await maker.outcome({ type: "SetToken", node: "/A/Family/Inner", token })).toBe("ok");
});

test("a copy of the board in another area does not keep the manager above from shutting its maker out", async () => {
  await admin.change(folder("/B"), delegate("/B", "maker", "sysop"));
  await maker.change(copy("/A/Family", "/B"));

  await boss.change(makePrivate("/A/Family"));

  expect(maker.node("/A/Family")).toBeUndefined();
});

test("the maker cannot list accounts by granting to their numbers, as an appointed manager may", async () => {
  for (const id of [friend.id, "999"]) {
    expect(await maker.outcome(delegate("/A/Family", id, "user"))).toBe("forbidden");
    expect(await maker.outcome(grant("/A/Family", id, "user"))).toBe("forbidden");
  }
  expect(await boss.outcome(delegate("/A/Family/Inner", friend.id, "user"))).toBe("ok");
});
