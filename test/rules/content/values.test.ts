import { beforeEach, expect, test } from "vitest";
import { content, typed } from "../../content/repository.js";
import { board, folder, set } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

let admin;

beforeEach(async () => {
  ({ admin } = await given(folder("/Shop"), board("/Talk")));
});

test("content nodes sit under the root, a folder or each other, and nowhere else", async () => {
  await admin.change(content("/top"), content("/top/inner"), content("/Shop/free"));

  expect(admin.node("/top/inner")).toMatchObject({
    id: expect.stringMatching(/^8-/),
    properties: { "jcr:primaryType": "nt:unstructured" },
  });
  expect(await admin.outcome(content("/Talk/no"))).toBe("wrong-parent");
  expect(await admin.outcome(folder("/top/no"))).toBe("wrong-parent");
});

test.each([
  [typed("Long", "9223372036854775808"), "must be a whole number that fits in 64 bits"],
  [typed("Decimal", "1,5"), "must be a number"],
  [typed("Date", "2026-02-30"), "must be a date"],
  [typed("Date", "2026-03-01T09:30:00"), "must be a date"],
  [typed("Boolean", "yes"), "must be true or false"],
  [{ nested: "object" }, "must be a text, a number"],
  [{ type: "Binary", bytes: 5 }, "SetBinary"],
])("%j is refused", async (value, sentence) => {
  expect(await admin.decide(content("/wrong", { value }))).toEqual(refused("invalid", sentence));
});

test("a property's name is one line", async () => {
  expect(await admin.decide(content("/wrong", { "two\nlines": 1 }))).toEqual(
    refused("invalid", "on one line"),
  );
});

test("a binary is set from the caller's own upload, and removed by SetBinary alone", async () => {
  const site = await given(content("/Photo"), folder("/Album"));
  const sysop = site.as("sysop");
  const setBinary = {
    type: "SetBinary",
    node: "/Photo",
    property: "image",
    content: await sysop.upload("Bytes"),
  };

  expect(await site.admin.outcome(setBinary)).toBe("not-found");
  expect(await sysop.decide({ ...setBinary, node: "/Album" })).toEqual(refused("not-found", "content node"));
  expect(await site.as("host").outcome({ ...setBinary, content: null })).toBe("forbidden");
  await sysop.change(setBinary);
  expect(await sysop.decide(set("/Photo", { image: null }))).toEqual(refused("invalid", "SetBinary"));
});
