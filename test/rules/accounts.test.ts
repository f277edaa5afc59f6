import { expect, test } from "vitest";
import { account, erase, given, refused } from "../support/given.ts";

const group = (name) => ({ type: "CreateGroup", name });

test("two accounts cannot share a login, whatever its case", async () => {
  const { admin } = await given(account("ann"));

  expect(await admin.decide(account("ANN"))).toEqual(refused("name-taken", "That login is in use"));
});

test("a group's name starts with a letter, and is its own", async () => {
  const { admin } = await given(group("Crew"));

  expect(await admin.decide(group("7up"))).toEqual(refused("invalid", "starts with a letter"));
  for (const name of ["crew", "Everyone"]) expect(await admin.outcome(group(name))).toBe("name-taken");
});

test.each(["everyone", "members"])("nobody joins or leaves the group %s", async (name) => {
  const { admin } = await given();

  for (const type of ["AddMember", "RemoveMember"]) {
    expect(await admin.outcome({ type, group: name, account: "user" })).toBe("built-in-group");
  }
});

test("an erased account cannot be used again", async () => {
  const site = await given();
  const { id } = site.as("user");
  await site.admin.change(erase(id));

  expect(await site.admin.outcome({ type: "EnableAccount", account: id })).toBe("erased");
});

test("changing one's own password needs the present one", async () => {
  const user = (await given()).as("user");
  const command = { type: "SetPassword", account: "user", password: "another long password" };

  expect(await user.decide(command)).toEqual(refused("invalid", 'give "current"'));
  expect(await user.decide({ ...command, current: "a guess" })).toEqual(
    refused("forbidden", "not your current password"),
  );
});

test("the right to create an account is checked again when the change is decided", async () => {
  const site = await given();

  expect(await site.as("manager").decide(account("ann"))).toEqual(
    refused("forbidden", "Creating an account"),
  );
});
