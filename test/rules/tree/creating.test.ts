import { expect, test } from "vitest";
import { board, create, download, folder, page, room, set } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

test.each([
  [create("castle", "/New"), "invalid", '"castle" is not a known kind'],
  [create("message", "/New"), "invalid", "made by PostMessage"],
  [board("/New", { dataSet: 9 }), "invalid", "no data set 9"],
  [folder("/New", { body: "Text" }), "no-content", "A folder has no body"],
  [folder("/Nowhere/New"), "not-found", "no such node"],
])("%j is refused", async (command, code, why) => {
  const { admin } = await given();

  expect(await admin.decide(command)).toEqual(refused(code, why));
});

test("a node takes a body or an upload, never both", async () => {
  const { admin } = await given(page("/Page"));
  const both = { body: "Text", content: await admin.upload("Bytes") };

  expect(await admin.decide(page("/New", both))).toEqual(refused("invalid", "not both"));
  for (const fields of [both, {}]) {
    expect(await admin.decide({ type: "SetContent", node: "/Page", ...fields })).toEqual(
      refused("invalid", "Give either"),
    );
  }
});

test("an upload serves only the one who made it, and only for a while", async () => {
  const site = await given();
  const sysop = site.as("sysop");
  const [fresh, old] = [await sysop.upload("Bytes"), await sysop.upload("Bytes", "2000-01-01T00:00:00Z")];

  expect(await site.admin.outcome(download("/Stolen", { content: fresh }))).toBe("not-found");
  expect(await sysop.outcome(download("/Late", { content: old }))).toBe("not-found");
  expect(await sysop.outcome(download("/Game", { content: fresh }))).toBe("ok");
});

test("a body is limited in bytes, whether it is typed or uploaded, but a file is not a body", async () => {
  const site = await given();
  const { admin } = site;
  site.limits.bodyBytes = 4;
  const upload = await admin.upload("12345");

  for (const fields of [{ body: "ééé" }, { content: upload }]) {
    expect(await admin.decide(page("/Page", fields))).toEqual(refused("too-large", "bodyBytes"));
  }
  expect(await admin.outcome(page("/Page", { body: "éé" }), download("/File", { content: upload }))).toBe(
    "ok",
  );
});

test("a node whose editor is not loaded cannot be edited", async () => {
  const site = await given(room("/Lobby"));
  site.rules.kinds.delete("room");

  expect(await site.admin.outcome(set("/Lobby", { description: "New" }))).toBe("editor-missing");
});
