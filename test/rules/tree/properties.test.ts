import { expect, test } from "vitest";
import {
  board,
  copy,
  folder,
  folders,
  link,
  page,
  post,
  remove,
  rename,
  set,
  unlink,
} from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

test("edits to different fields both survive; on the same field the second is told", async () => {
  const { admin } = await given(page("/Shared", { properties: { description: "Start" } }));
  const edit = (properties, expected) => set("/Shared", properties, { expected });
  await admin.change(edit({ description: "First" }, { description: "Start" }));
  await admin.change(edit({ category: "Second" }, { category: null }));

  const { code, more } = await admin.decide(edit({ description: "Second" }, { description: "Start" }));

  expect([code, more.current]).toEqual(["conflict", { description: "First" }]);
  expect(await admin.outcome({ ...rename("/Shared", "Late"), expectedVersion: 1 })).toBe("conflict");
  expect(await admin.outcome({ ...rename("/Shared", "Timely"), expectedVersion: 3 })).toBe("ok");
  expect(admin.node("/Shared").properties).toEqual({ description: "First", category: "Second" });
});

test("a go word leads to one node, whatever its case", async () => {
  const { admin } = await given(folder("/First", { properties: { goWord: "prize" } }), folder("/Second"));

  expect(await admin.outcome(set("/Second", { goWord: "PRIZE" }))).toBe("go-word-taken");
  expect(await admin.outcome(folder("/Third", { properties: { goWord: "Prize" } }))).toBe("go-word-taken");
});

test("a property that the site keeps for itself cannot be set", async () => {
  const { admin } = await given(board("/Talk"));
  const message = await admin.make(post("/Talk", "Hello"));

  expect(await admin.decide(set(message, { thread: "1-1-1" }))).toEqual(refused("invalid", "cannot be set"));
});

test("the limit on properties counts those that the node has already", async () => {
  const site = await given(folder("/A", { properties: { description: "x".repeat(40) } }));
  site.limits.propertyBytes = 64;

  expect(await site.admin.decide(set("/A", { category: "Games" }))).toEqual(
    refused("too-large", "propertyBytes"),
  );
  expect(await site.admin.outcome(set("/A", { category: "Games", description: null }))).toBe("ok");
});

test("a link whose target is gone can be unlinked, but not edited, copied or opened", async () => {
  const { admin } = await given(folders("/Target", "/Links"));
  const placeholder = await admin.make(link("/Target", "/Links"));
  await admin.change(remove("/Target"));

  expect(await admin.outcome(set(placeholder, { description: "New" }))).toBe("not-found");
  expect(await admin.outcome(copy(placeholder, "/"))).toBe("not-found");
  expect(await admin.outcome(folder("/New", { parent: placeholder }))).toBe("not-found");
  expect(await admin.outcome(unlink(placeholder))).toBe("ok");
});
