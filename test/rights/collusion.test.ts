import { expect, test } from "vitest";
import { changeOwn } from "../../api/own-account/change-own.ts";
import { assemble } from "../../cli/wiring/open-desk.ts";
import { setOwnSecondFactor } from "../../commands/accounts/second-factor.ts";
import { setEmail } from "../../commands/joining/set-email.ts";
import { uploadOf } from "../api/members/community.js";
import { COMMANDS, make } from "../support/collusion/commands.js";
import { PLOTS } from "../support/collusion/plots.js";
import { pry } from "../support/collusion/prying.js";
import { GANG, Table } from "../support/collusion/table.js";
import { delegate } from "../support/commands.js";
import { photograph } from "../support/pictures.js";
import { Session } from "../support/session.js";
import { serveAccounts } from "./accounts.ts";

const SEEDS = process.env.SYSOP_TEST_SEEDS?.split(",").map(Number) ?? [1, 2, 3];
const ROUNDS = 2;
const TURNS = 6;
const counts = new Map();

/** Two open areas and a private one, in which the gang hold different levels. Bob acts through an API key. */
async function layTable(seed) {
  const limits = { postsPerMinute: 10_000, editsPerMinute: 10_000 };
  const { desk, ...sessions } = await serveAccounts([...GANG, "spare"], { limits });
  const { key } = await sessions.admin.ok("POST", "/keys", { json: { account: "bob", name: "Robot" } });
  sessions.bob = new Session(sessions.bob.server, key, sessions.bob.id);
  const address = { definition: setEmail, command: { email: "spare@example.org" }, facts: { asOf: 0 } };
  await desk.writer.enqueue({ caller: { account: sessions.spare.id }, commands: [address] });
  const t = new Table(desk, sessions, seed, counts);

  await t.act("admin", { type: "CreateGroup", name: "crew" });
  const areas = [
    [{ ann: "sysop", bob: "sysop" }, false],
    [{ bob: "sysop", cat: "manager", dan: "sysop" }, false],
    [{ ann: "sysop", dan: "observer" }, true],
  ];
  for (const [levels, isPrivate] of areas) {
    const area = await t.act("admin", make(t, "root", "folder"));
    for (const [login, level] of Object.entries(levels)) {
      await t.act("admin", delegate(area, login, level, { private: isPrivate }));
    }
    for (const kind of ["folder", "board", "board", "page", "room"])
      await t.act("admin", make(t, area, kind));
  }
  return t;
}

/** What only an administrator may do. The gang try each of these first. */
async function administer(t) {
  const password = "a long password";
  const { admin } = t.sessions;
  const [key] = await admin.all("/keys");
  const hook = await admin.ok("POST", "/webhooks", {
    json: { url: `${admin.server.url}/nowhere`, types: ["AccountErased"] },
  });
  await changeOwn(
    { desk: t.referee.desk, caller: { account: t.sessions.spare.id } },
    setOwnSecondFactor,
    "factor",
  );
  const [former] = await admin.all("/accounts", { former: true });
  for (const command of [
    ...(former ? ["spare", null] : []).map((account) => ({
      type: "JoinFormerMember",
      formerMember: former.id,
      account,
    })),
    { type: "CreateAccount", login: "newcomer", password },
    { type: "ImportAccount", login: "mover" },
    { type: "SetPassword", account: "spare", password },
    { type: "SetDisplayName", account: "spare", displayName: "Spare tyre" },
    { type: "RemoveSecondFactor", account: "spare" },
    { type: "SetProfile", account: "spare", about: "A spare" },
    { type: "SetLogo", content: await uploadOf(admin, await photograph(8, 8), "logo.jpg", "image/jpeg") },
    { type: "AddMember", group: "crew", account: "spare" },
    { type: "RemoveMember", group: "crew", account: "spare" },
    ...["DefineNodeType", "RemoveNodeType"].map((type) => ({ type, name: "app:Spare" })),
    { type: "RemoveWebhook", webhook: hook.id },
    { type: "RevokeApiKey", key: key.id },
    { type: "RevokeInvitation", invitation: (await admin.ok("POST", "/invitations")).id },
    { type: "RemoveEmail", account: "spare" },
    ...["DisableAccount", "EnableAccount", "EraseAccount"].map((type) => ({ type, account: "spare" })),
  ]) {
    expect(await t.act(t.pick(["ann", "cat", "dan"]), command), command.type).toBe(false);
    await t.act("admin", command);
  }
}

test.each(SEEDS)(
  "colluding accounts gain no level and read no private word unless a manager chose it (seed %i)",
  async (seed) => {
    const t = await layTable(seed);

    for (let round = 0; round < ROUNDS; round += 1) {
      for (const plot of t.shuffled(PLOTS)) {
        await plot(t, t.pick(GANG));
        for (let turn = 0; turn < TURNS; turn += 1) {
          const who = t.chance(20) ? "admin" : t.pick(GANG);
          await t.act(who, t.pick(COMMANDS)(t, who));
        }
      }
      if (round < ROUNDS - 1) await pry(t, t.pick(GANG));
    }
    for (const login of [...GANG, "guest"]) await pry(t, login);
    await administer(t);
  },
);

test("the colluders got far enough for that to mean something", () => {
  const often = ["CreateNode", "MoveNode", "CopyNode", "DeleteNode", "RestoreNode", "Delegate", "Undo"];
  const least = {
    ...Object.fromEntries([...assemble({}).rules.commands.keys()].map((type) => [type, 1])),
    ...Object.fromEntries(often.map((type) => [type, 10])),
    ...Object.fromEntries(["csv", "json", "mbox"].map((format) => [`a ${format} import`, 2])),
    "a trap sprung": 10,
    "a folder taken out with its trash": 4,
    "a secret sought": 50,
  };

  expect(Object.entries(least).filter(([what, count]) => (counts.get(what) ?? 0) < count)).toEqual([]);
});
