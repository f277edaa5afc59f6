import { expect, test } from "vitest";
import { board, copy, folder, folders, link, move, remove, restore, unlink } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

test.each([
  ["moves", move, move],
  ["links", link, link],
  ["a move and a link", move, link],
])("A under B and B under A, as %s, would be a cycle", async (_, first, second) => {
  const { admin } = await given(folders("/A", "/B"));
  const [a, b] = [admin.node("/A").id, admin.node("/B").id];
  await admin.change(first(a, b));

  expect(await admin.outcome(second(b, a))).toBe("cycle");
});

test("a link in the trash still counts towards a cycle", async () => {
  const { admin } = await given(folders("/A", "/B"), link("/B", "/A"), unlink("/A/B"));

  expect(await admin.outcome(move("/A", "/B"))).toBe("cycle");
});

test("a board cannot hold a folder, whichever command brings it", async () => {
  const { admin } = await given(board("/Top"), folders("/Live", "/Gone"), remove("/Gone"));

  for (const command of [
    folder("/Top/Folder"),
    move("/Live", "/Top"),
    copy("/Live", "/Top"),
    restore("/Gone", { parent: "/Top" }),
  ]) {
    expect(await admin.outcome(command)).toBe("wrong-parent");
  }
});

test("no command takes the tree past its greatest depth", async () => {
  const site = await given(folders("/A", "/A/B", "/Pair", "/Pair/Inner"));
  site.limits.treeDepth = 2;

  for (const command of [folder("/A/B/C"), move("/Pair", "/A"), copy("/Pair", "/A")]) {
    expect(await site.admin.decide(command)).toEqual(refused("too-large", "treeDepth"));
  }
  expect(await site.admin.outcome(move("/Pair/Inner", "/A"))).toBe("ok");
});

test("a node is placed before a sibling, and before nothing else", async () => {
  const { admin } = await given(folders("/A", "/A/Inner", "/B"));

  expect(await admin.decide(move("/B", "/", { before: "/A/Inner" }))).toEqual(
    refused("invalid", "a child of the parent"),
  );
  await admin.change(move("/B", "/", { before: "/A" }));
  expect(admin.names("/")).toEqual(["B", "A"]);
});

test("a move to where a node already stands yields no event", async () => {
  const { admin } = await given(folders("/C", "/A", "/B", "/D"));

  expect((await admin.decide(move("/D", "/"), move("/A", "/", { before: "/B" }))).events).toEqual([]);
});

test("the root is neither moved nor deleted", async () => {
  const { admin } = await given(folder("/A"));

  expect(await admin.decide(move("/", "/A"))).toEqual(refused("forbidden", "The root cannot be moved"));
  expect(await admin.decide(remove("/"))).toEqual(refused("forbidden", "Deleting the root"));
});

test("only a link can be unlinked", async () => {
  const { admin } = await given(folder("/A"));

  expect(await admin.outcome(unlink("/A"))).toBe("not-a-link");
});
