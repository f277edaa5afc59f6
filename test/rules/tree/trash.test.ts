import { expect, test } from "vitest";
import { folder, folders, move, page, purge, remove, restore } from "../../support/commands.js";
import { given, member, refused } from "../../support/given.ts";

test("what went to the trash with a node above it comes back only with that node", async () => {
  const { admin } = await given(folders("/Outer", "/Outer/Inner"));
  const inner = admin.node("/Outer/Inner").id;
  await admin.change(remove("/Outer"));

  expect(await admin.decide(restore(inner))).toEqual(refused("parent-deleted", "Restore that node"));
});

test("a node whose old place is in the trash too needs another", async () => {
  const { admin } = await given(folders("/Outer", "/Outer/Inner"));
  const inner = admin.node("/Outer/Inner").id;
  await admin.change(remove(inner), remove("/Outer"));

  expect(await admin.decide(restore(inner))).toEqual(refused("parent-deleted", "name a parent"));
  expect(await admin.outcome(restore(inner, { parent: "/" }))).toBe("ok");
});

test("only what is in the trash can be purged, and then it is gone", async () => {
  const { admin } = await given();
  const id = await admin.make(folder("/Doomed"));
  expect(await admin.outcome(purge(id))).toBe("not-deleted");

  await admin.change(remove(id), purge(id));

  expect(await admin.outcome(restore(id))).toBe("not-found");
});

test("a purge of more nodes than a change may hold is refused as one change", async () => {
  const site = await given(folders("/Big", "/Big/A", "/Big/B"), remove("/Big"));
  site.limits.changeEvents = 2;

  expect(await site.admin.decide(purge("/Big"))).toEqual(refused("too-large", "purges too many nodes"));
});

test("the trash of a folder that was never private moves with it", async () => {
  const site = await given(folders("/Out", "/Open"), member("outsider", { "/Out": "manager" }));
  await site.admin.change(page("/Open/Old"), remove("/Open/Old"), move("/Open", "/Out"));

  expect(await site.as("outsider").outcome(restore("/Out/Open/Old"))).toBe("ok");
});
