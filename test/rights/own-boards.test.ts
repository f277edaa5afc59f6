import { beforeEach, expect, test } from "vitest";
import { board, delegate, folder, move, post, set } from "../support/commands.js";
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

test("revoking the maker's row and undoing that does not appoint them", async () => {
  const { change } = await admin.change(revoke("/A/Family", "maker"));

  await admin.change({ type: "Undo", change });

  expect(await powersOf(maker, "/A/Family")).toEqual(["forbidden"]);
});

test("a dismissed manager neither handles nor follows a token of theirs that is now on no node", async () => {
  const token = await boss.make(delegate("/A/Family/Inner", "friend", "user"));
  await admin.change(revoke("/A", "boss"), { type: "SetToken", node: "/A/Family/Inner", token: null });
  const { position } = await admin.change(folder("/C"), delegate("/C", "boss", "manager"));
  await admin.change({ type: "Grant", token, account: "maker", level: "host" });

  expect(await boss.outcome({ type: "Grant", token, account: "boss", level: "sysop" })).toBe("forbidden");
  expect(await boss.events({ after: position })).toEqual([]);
});

test("the maker handles a friend's row by its number, and can undo that", async () => {
  await maker.change(delegate("/A/Family", "friend", "user"));

  const { change } = await maker.change(revoke("/A/Family", friend.id));

  expect(await maker.outcome({ type: "Undo", change })).toBe("ok");
});
