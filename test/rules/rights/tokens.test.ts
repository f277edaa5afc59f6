import { expect, test } from "vitest";
import { delegate, folder, folders, grant, revoke, setToken } from "../../support/commands.js";
import { erase, given, member, refused } from "../../support/given.ts";

test("a token that is on somebody else's node too cannot be granted on or attached", async () => {
  const site = await given(folders("/B", "/C", "/C/Shared", "/C/Plain"), member("ann", { "/C": "manager" }));
  const token = await site.admin.make({ type: "CreateToken", name: "Shared" });
  await site.admin.change(setToken("/C/Shared", token), setToken("/B", token));
  const ann = site.as("ann");

  expect(await ann.outcome({ type: "Grant", token, account: "ann", level: "sysop" })).toBe("forbidden");
  expect(await ann.outcome(delegate("/C/Shared", "ann", "sysop"))).toBe("forbidden");
  expect(await ann.outcome(setToken("/C/Plain", token))).toBe("forbidden");
  expect(await ann.outcome({ type: "CreateToken", name: "Own", ref: "t" }, setToken("/C/Plain", "$t"))).toBe(
    "ok",
  );
});

test("the last administrator cannot be removed by any means", async () => {
  const { admin } = await given(revoke("/", "super"));
  const attempts = [
    revoke("/", "admin"),
    grant("/", "admin", "manager"),
    { type: "DisableAccount", account: "admin" },
    erase("admin"),
    setToken("/", null),
  ];

  for (const command of attempts) expect(await admin.outcome(command)).toBe("last-administrator");
});

test.each([
  [{ node: "/", token: 1, account: "user" }, "invalid", 'either "token" or the "node"'],
  [{ account: "user" }, "invalid", 'either "token" or the "node"'],
  [{ node: "/", account: "user", group: "members" }, "invalid", 'either "account" or "group"'],
  [{ node: "/" }, "invalid", 'either "account" or "group"'],
  [{ node: "/Plain", account: "user" }, "no-token", "Use Delegate"],
  [{ token: 99, account: "user" }, "not-found", "no such token"],
  [{ node: "/", account: "stranger" }, "not-found", "no such account"],
  [{ node: "/", group: "strangers" }, "not-found", "no such group"],
])("a grant to %j names no row", async (fields, code, why) => {
  const { admin } = await given(folder("/Plain"));

  expect(await admin.decide({ type: "Grant", level: "host", ...fields })).toEqual(refused(code, why));
});
