import { expect, test } from "vitest";
import { folder, folders, remove, rename, set } from "../support/commands.js";
import { account, given, refused } from "../support/given.ts";

test.each([
  [7, 'an object with a "type"'],
  [{ type: "Explode" }, '"Explode" is not a known command'],
  [{ type: "FoundSite" }, '"FoundSite" is not a known command'],
  [{ ...remove("/"), hard: true }, '"hard" is not a known field'],
  [rename("/Play", 7), '"name" must be string'],
  [remove("$nothing"), '"$nothing"'],
  [{ type: "Grant", node: "/", group: "members", level: "god" }, '"level" must be one of viewer'],
  [set("/Play", { price: "free" }), '"price" must be number'],
  [set("/Play", JSON.parse('{"__proto__": {}}')), 'no property "__proto__"'],
  [account("7up"), "starts with a letter"],
  [{ type: "CreateAccount", login: "short", password: "short" }, '"password" must not have fewer than 10'],
  [set("/Play", { topics: JSON.parse("[".repeat(40) + "]".repeat(40)) }), "nested"],
])("bad command %# is refused with its cause", async (command, cause) => {
  const { admin } = await given(folder("/Play"));

  expect(await admin.decide(command)).toEqual(refused("invalid", cause));
});

test("a ref names one thing in a change", async () => {
  const { admin } = await given();

  const decision = await admin.decide(folder("/A", { ref: "new" }), folder("/B", { ref: "new" }));

  expect(decision).toEqual(refused("invalid", "used twice"));
  expect(decision.command).toBe(1);
});

test("the limit on events counts all the commands of a change", async () => {
  const site = await given();
  site.limits.changeEvents = 2;

  expect(await site.admin.outcome(folders("/A", "/B"))).toBe("ok");
  expect(await site.admin.decide(folders("/A", "/B", "/C"))).toEqual(refused("too-large", "too many events"));
});
