import { beforeEach, expect, test } from "vitest";
import { board, copy, delegate, folder, makePrivate, move, post, set } from "../support/commands.js";
import { serveAccounts } from "./accounts.ts";

let admin;
let maker;
let friend;
let boss;

const toGuests = (node, type = "Delegate") => ({ type, node, group: "everyone", level: "observer" });
const revoke = (node, account) => ({ type: "Revoke", node, account });

beforeEach(async () => {
  ({ admin, maker, friend, boss } = await serveAccounts(["maker", "friend", "boss"]));
  await admin.change(
    folder("/A"),
    folder("/A/Public"),
    delegate("/A", "maker", "sysop"),
    delegate("/A", "boss", "manager"),
    toGuests("/A/Public"),
  );
  await maker.change(board("/A/Family", { dataSet: 2 }), board("/A/Family/Inner"));
});

/** What somebody can do beyond a board that they manage. */
async function powersOf(who, node) {
  const outcomes = {
    accounts: await who.outcomeOfGet("/accounts"),
    groups: await who.outcomeOfGet("/groups"),
    token: await who.outcome({ type: "CreateToken", name: "Spare" }),
    goWord: await who.outcome(set(node, { goWord: `word${who.id}` })),
    newGoWord: await who.outcome(board(`${node}/${who.id}`, { properties: { goWord: `new${who.id}` } })),
    guests: await who.outcome(toGuests(node)),
  };
  expect((await who.get("/me")).appointedManager).toBe(outcomes.accounts === "ok");
  return [...new Set(Object.values(outcomes))];
}

test("making a board gives no power beyond it, before or after its maker is revoked", async () => {
  expect(await powersOf(maker, "/A/Family")).toEqual(["forbidden"]);
  expect(await maker.outcome(board("/A/Other", { dataSet: 2, properties: { goWord: "x" } }))).toBe(
    "forbidden",
  );
  expect(await maker.outcome(toGuests("/A/Family", "Grant"))).toBe("forbidden");

  await admin.change(revoke("/A", "maker"));

  expect(await powersOf(maker, "/A/Family")).toEqual(["forbidden"]);
});

test("the maker still runs the board: its icon, its tokens, and who comes in", async () => {
  await admin.change(revoke("/A", "maker"));

  await maker.change(set("/A/Family", { icon: "star" }), delegate("/A/Family", "friend", "user"));

  expect(await friend.outcome(post("/A/Family", "Hello"))).toBe("ok");
  expect((await maker.all("/tokens")).map(({ name }) => name)).toEqual(["Family"]);
});

test("a manager whom the maker names has no more power than the maker, wherever the board goes", async () => {
  await maker.change(delegate("/A/Family/Inner", "friend", "manager"), move("/A/Family/Inner", "/A"));

  expect(await powersOf(friend, "/A/Inner")).toEqual(["forbidden"]);
});

test("a manager whom the owner or another appointed manager names has every power, on that board too", async () => {
  expect(await powersOf(boss, "/A/Family/Inner")).toEqual(["ok"]);

  await boss.change(delegate("/A/Family", "friend", "manager"));

  expect(await powersOf(friend, "/A/Family")).toEqual(["ok"]);
});

test("being appointed in one area lends no power to a board that one made in another", async () => {
  await admin.change(folder("/C"), delegate("/C", "maker", "manager"));
  const token = await maker.make({ type: "CreateToken", name: "Mine" });
  await maker.change({ type: "Grant", token, account: "maker", level: "manager" });

  expect(await maker.outcome(set("/A/Family", { goWord: "family" }))).toBe("forbidden");
  expect(await maker.outcome({ type: "SetToken", node: "/A/Family/Inner", token })).toBe("forbidden");
});

test("revoking the maker's row and undoing that does not appoint them", async () => {
  const { change } = await admin.change(revoke("/A/Family", "maker"));

  await admin.change({ type: "Undo", change });

  expect(await powersOf(maker, "/A/Family")).toEqual(["forbidden"]);
});

test("the maker cannot bring a board of their own before guests by opening, moving or copying it", async () => {
  const opening = async (node) => ({
    type: "SetToken",
    node,
    token: (await maker.node(node)).token,
    private: false,
  });
  await maker.change(board("/A/Public/Mine", { dataSet: 2 }), delegate("/A/Family/Inner", "maker", "sysop"));

  expect(await maker.outcome(await opening("/A/Public/Mine"))).toBe("forbidden");
  expect(await maker.outcome(move("/A/Family/Inner", "/A/Public"))).toBe("forbidden");
  expect(await maker.outcome(copy("/A/Family/Inner", "/A/Public"))).toBe("forbidden");
  expect(await maker.outcome(await opening("/A/Family"))).toBe("ok");
  expect(await maker.outcome(move("/A/Family", "/A/Public"))).toBe("forbidden");
  expect(await maker.outcome(makePrivate("/A/Family/Inner"))).toBe("ok");
  expect(await boss.outcome(await opening("/A/Public/Mine"))).toBe("ok");
});

test("a token on no node is no way round: it takes no row for guests from the maker", async () => {
  const token = await maker.make(delegate("/A/Family/Inner", "friend", "user"));
  await maker.change({ type: "SetToken", node: "/A/Family/Inner", token: null });

  expect(await maker.outcome({ type: "Grant", token, group: "everyone", level: "viewer" })).toBe("forbidden");
  expect(await maker.outcome({ type: "SetToken", node: "/A/Family/Inner", token })).toBe("ok");
});

test("a dismissed manager neither handles nor follows a token of theirs that is now on no node", async () => {
  const token = await boss.make(delegate("/A/Family/Inner", "friend", "user"));
  await admin.change(revoke("/A", "boss"), { type: "SetToken", node: "/A/Family/Inner", token: null });
  const { position } = await admin.change(folder("/C"), delegate("/C", "boss", "manager"));
  await admin.change({ type: "Grant", token, account: "maker", level: "host" });

  expect(await boss.outcome({ type: "Grant", token, account: "boss", level: "sysop" })).toBe("forbidden");
  expect(await boss.events({ after: position })).toEqual([]);
});

test("a copy of the board in another area does not keep the manager above from shutting its maker out", async () => {
  await admin.change(folder("/B"), delegate("/B", "maker", "sysop"));
  await maker.change(copy("/A/Family", "/B"));

  await boss.change(makePrivate("/A/Family"));

  expect(await maker.outcomeOfGet("/nodes", { path: "/A/Family" })).toBe("not-found");
});

test("the maker cannot list accounts by granting to their numbers, but handles a friend's row by its number", async () => {
  for (const id of [friend.id, "999"]) {
    expect(await maker.outcome(delegate("/A/Family", id, "user"))).toBe("forbidden");
    expect(await maker.outcome({ type: "Grant", node: "/A/Family", account: id, level: "user" })).toBe(
      "forbidden",
    );
  }
  await maker.change(delegate("/A/Family", "friend", "user"));

  const { change } = await maker.change(revoke("/A/Family", friend.id));

  expect(await maker.outcome({ type: "Undo", change })).toBe("ok");
  expect(await boss.outcome(delegate("/A/Family/Inner", friend.id, "user"))).toBe("ok");
});
