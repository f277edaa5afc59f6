import { expect, test } from "vitest";
import { board, post, remove, rename, revoke, setBody } from "../../support/commands.js";
import { erase, given, member, refused } from "../../support/given.ts";

const LETTER = { type: "ImportMessage", board: "/List", subject: "Hello", body: "Hers", author: "Ada" };
const join = (formerMember) => ({ type: "JoinFormerMember", formerMember, account: "user" });

test("a revoked sysop may change their own posts, but not the mail that they imported", async () => {
  const site = await given(board("/List"), member("importer", { "/List": "sysop" }));
  const importer = site.as("importer");
  const [mail, own] = [await importer.make(LETTER), await importer.make(post("/List", "Mine"))];
  await importer.change(setBody(mail, "Corrected"), setBody(own, "Corrected"));
  await site.admin.change(revoke("/List", "importer"));

  for (const edit of [(node) => setBody(node, "Forged"), (node) => rename(node, "Forged"), remove]) {
    expect([await importer.outcome(edit(mail)), await importer.outcome(edit(own))]).toEqual([
      "forbidden",
      "ok",
    ]);
  }
});

test("a leap second, which the schema allows, is not a date that a message can bear", async () => {
  const { admin } = await given(board("/List"));

  expect(await admin.decide({ ...LETTER, date: "2016-12-31T23:59:60Z" })).toEqual(
    refused("invalid", "is not a time"),
  );
});

test("only a former member who is known, and not erased, can be joined to an account", async () => {
  const { admin } = await given(board("/List"));
  const { writtenBy } = admin.node(await admin.make(LETTER));
  expect(await admin.outcome(join(writtenBy))).toBe("ok");

  await admin.change(erase(writtenBy));

  expect(await admin.outcome(join(writtenBy))).toBe("erased");
  expect(await admin.decide(join(999))).toEqual(refused("not-found", "no such former member"));
});
