import { expect, test } from "vitest";
import { createInvitation } from "../../commands/joining/invitations.ts";
import { checkMaySignUp } from "../../domain/people/joining.ts";
import { folder, set } from "../support/commands.js";
import { given, internal, member, withFacts } from "../support/given.ts";

const invite = (groups = [], uses = 1) => internal(createInvitation, { groups, uses });
const community = () =>
  given(
    set("/", { signUp: "invitation" }),
    folder("/Games"),
    { type: "CreateGroup", name: "crew" },
    member("ann", { "/Games": "manager" }),
    member("ada", { "/": "super" }),
  );
const whyNot = (site, id) => checkMaySignUp(site.state, id, site.now)?.detail ?? "nothing";

test("only an administrator chooses who may join", async () => {
  const site = await community();

  expect(await site.as("manager").outcome(set("/", { signUp: "open" }))).toBe("forbidden");
  expect(await site.admin.outcome(set("/", { signUp: "sometimes" }))).toBe("invalid");
});

test.each([
  ["sysop", [], "forbidden"],
  ["ann", [], "ok"],
  ["ann", ["crew"], "forbidden"],
  ["ann", ["no such group"], "forbidden"],
  ["ada", ["crew"], "ok"],
  ["ada", ["no such group"], "not-found"],
  ["ada", ["members"], "built-in-group"],
])("%s invites into %j: %s", async (login, groups, outcome) => {
  expect(await (await community()).as(login).outcome(invite(groups))).toBe(outcome);
});

test("by invitation, nobody signs up without a true one, and it runs out after seven days", async () => {
  const site = await community();
  const id = await site.admin.make(invite());

  expect([undefined, "99", id].map((one) => whyNot(site, one))).toEqual([
    expect.stringContaining("needs an invitation"),
    expect.stringContaining("altered"),
    "nothing",
  ]);
  site.wait(7 * 24 * 3600);
  expect(whyNot(site, id)).toContain("has expired.");
});

test("a manager revokes their own invitations, and nobody else's", async () => {
  const site = await community();
  const [own, other] = [await site.as("ann").make(invite()), await site.admin.make(invite())];

  await site.as("ann").change({ type: "RevokeInvitation", invitation: own });

  expect(whyNot(site, own)).toContain("revoked");
  expect(await site.as("ann").outcome({ type: "RevokeInvitation", invitation: other })).toBe("forbidden");
});

test.each([
  { type: "DisableAccount", account: "ada" },
  { type: "EraseAccount", account: "ada" },
  { type: "Grant", node: "/", account: "ada", level: "manager" },
])("an invitation into a group is void after its maker meets $type", async (command) => {
  const site = await community();
  const id = await site.as("ada").make(invite(["crew"]));

  await site.admin.change(
    command.type === "EraseAccount" ? withFacts(command, { counts: {}, bodies: [] }) : command,
  );

  expect(whyNot(site, id)).toContain("no longer valid");
});
