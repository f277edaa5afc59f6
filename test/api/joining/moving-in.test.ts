import { beforeAll, expect, test } from "vitest";
import { counts, importFile, mail, tryImport } from "../../formats/transfer.ts";
import { startMailbox } from "../../support/mailbox.ts";
import { runSysop } from "../../support/process.js";
import { Session } from "../../support/session.js";
import { PASSWORD, PUBLIC_URL, serveJoining, signUpIs } from "./joining.ts";

let box;
let site;
let admin;
beforeAll(async () => {
  box = await startMailbox();
  site = await serveJoining(box);
  ({ admin } = site);
});

const formerMember = async (name) =>
  (await admin.all("/accounts", { former: true })).find(({ displayName }) => displayName === name);
const TABLE =
  'User name;E-Mail;Display name;Groups;Password\nann;ann@example.org;Ann Lee;"crew, cooks";hunter2\nbob;bob@example.org;;crew;x\nAnn;other@example.org\nadmin;stranger@example.org;;crew\n';

test("a table makes accounts and groups once, sends no mail, and never touches an account that is there", async () => {
  const [first, second] = [await importFile(admin, TABLE), await importFile(admin, TABLE)];

  expect([first.format, counts(first), counts(second)]).toEqual(["members", [2, 0, 0], [0, 0, 2]]);
  expect(first.passedOver).toEqual({
    "rows that repeat a login or an address": 1,
    "rows whose login is in use": 1,
  });
  const groupsOf = (login) =>
    site.desk.replica.site.memberships.in(site.desk.replica.site.logins.get(login)).values().length;
  expect(["ann", "bob", "admin"].map(groupsOf)).toEqual([2, 1, 0]);
  expect(
    (await new Session(site).send("POST", "/login", { json: { login: "ann", password: "hunter2" } })).status,
  ).toBe(401);
  expect(JSON.stringify(await admin.events())).not.toMatch(/Ann Lee|ann@/);
});

test("if asked, each new member is mailed the way in, and gets their old messages", async () => {
  await importFile(admin, mail({ From: "Old Cy <cy@example.org>", Subject: "Hi" }), "/List");
  const query = { mail: "yes", join: "yes" };
  await importFile(admin, "login,email\ndry,dry@example.org\n", undefined, { ...query, dryRun: true });

  await importFile(admin, "login,email\ncy,cy@example.org\nadmin,admin@example.org\n", undefined, query);

  const { code, text } = await box.take("cy@example.org");
  await new Session(site).ok("POST", "/password-resets/confirm", { json: { code, password: PASSWORD } });
  expect([text, await site.signsIn("cy"), box.mails]).toEqual([
    expect.stringContaining("your login is cy"),
    true,
    [],
  ]);
  expect((await formerMember("Old Cy")).former.joinedTo.login).toBe("cy");
});

test("an erased member does not come back, and an undo shuts the imported ones out", async () => {
  await admin.change({ type: "EraseAccount", account: "bob" });
  expect((await importFile(admin, TABLE)).passedOver["members who have been erased here"]).toBe(1);

  const { job } = await importFile(admin, "login,email,groups\ndee,dee@example.org,late\n");
  await admin.change({ type: "Undo", job });

  expect((await admin.all("/accounts")).find(({ login }) => login === "dee").status).toBe("disabled");
  expect((await importFile(admin, "login,email\ndee,dee@example.org\n")).warnings).toEqual([
    expect.stringContaining("accounts here are disabled"),
  ]);
});

test("a bad row is refused with its line, and nothing is written", async () => {
  const head = await admin.head();

  for (const row of ["eve,not an address", "9eve,eve@example.org"]) {
    expect((await tryImport(admin, `login,email\nfay,fay@example.org\n${row}\n`)).detail).toContain("line 3");
  }
  expect(await admin.head()).toBe(head);
});

test("an administrator invites a former member to claim their messages, once", async () => {
  await importFile(admin, mail({ From: "Old Gil <gil@example.org>", Subject: "Hello" }), "/List");
  await admin.change(signUpIs("invitation"));
  const { id } = await formerMember("Old Gil");
  const invite = (more) => admin.send("POST", "/invitations", { json: { formerMember: id, ...more } });
  expect((await invite({ uses: 2 })).status).toBe(400);
  const [first, second] = [await invite(), await invite()];

  await site.signUp("gil", { invitation: first.body.code });
  await site.signUp("late", { invitation: second.body.code });

  expect([(await formerMember("Old Gil")).former.joinedTo.login, (await invite()).status]).toEqual([
    "gil",
    400,
  ]);
});

test("a later run at the command line joins and mails those whom the first did not, once", async () => {
  const table = 'login,email,name\nhal,hal@example.org,"Hal\tLee"\nivy,,\n';
  await importFile(admin, table);
  await importFile(admin, mail({ From: "Old Hal <hal@example.org>", Subject: "Hey" }), "/List");
  const run = () =>
    runSysop(site.stores, ["import", "-", "--mail", "yes", "--join", "yes"], { input: table });

  const [first, second] = [await run(), await run()];

  expect([first.stdout.includes("Queued 1 mail,"), second.stdout.includes("Queued")]).toEqual([true, false]);
  expect(first.stdout).toContain("1 updated, 1 unchanged");
  expect((await box.take("hal@example.org")).url).toContain(PUBLIC_URL);
  expect((await formerMember("Old Hal")).former.joinedTo.login).toBe("hal");
});
