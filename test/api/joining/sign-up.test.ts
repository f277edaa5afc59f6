import { beforeAll, expect, test } from "vitest";
import { isNewMember } from "../../../domain/people/joining.ts";
import { startMailbox } from "../../support/mailbox.ts";
import { Session } from "../../support/session.js";
import { contentOf, logOf, PASSWORD, PUBLIC_URL, recordsOf, serveJoining, signUpIs } from "./joining.ts";

let box;
let site;
beforeAll(async () => {
  box = await startMailbox();
  site = await serveJoining(box);
  await site.admin.change({ type: "CreateGroup", name: "crew" });
});

const statusesOf = (answers) => answers.map(({ status }) => status).sort();
const undoLatest = async () => site.admin.outcome({ type: "Undo", change: (await site.latest()).change });

test("a new site is closed, even to the invited, and a refusal appends nothing", async () => {
  const { code } = await site.invite();
  const head = await site.admin.head();

  const answers = [await site.signUp("ann"), await site.signUp("ann", { invitation: code })];

  expect([statusesOf(answers), await site.admin.head()]).toEqual([[403, 403], head]);
});

test("on an open site a stranger is signed in at once, is a new member, and is the actor; undo shuts them out", async () => {
  await site.admin.change(signUpIs("open"));

  const { token, account } = (await site.signUp("ann")).body;

  expect((await new Session(site, token).get("/me")).login).toBe("ann");
  expect(isNewMember(site.desk.replica.site, account.id)).toBe(true);
  expect((await site.latest()).actor.login).toBe("ann");
  expect([await undoLatest(), await site.signsIn("ann")]).toEqual(["ok", false]);
});

test("a stranger cannot take a member's name, though an administrator may make a namesake", async () => {
  const answers = [await site.signUp("poser", { displayName: "Administrator" }), await site.signUp("аdmin")];

  expect(answers.map(({ body }) => body.code)).toEqual(["name-taken", "name-taken"]);
});

test("sign-ups that come together each get an account in their own name", async () => {
  const logins = ["one", "two", "three"];
  await Promise.all(logins.map((login) => site.signUp(login)));

  const { items } = await site.admin.get("/audit", { limit: 3 });

  expect(items.map(({ actor }) => actor.login).sort()).toEqual(logins.sort());
});

test("with an address there is no account until the link's form is sent, and the link works once", async () => {
  const head = await site.admin.head();
  expect((await site.signUp("bea", { email: "bea@example.org" })).body).toEqual({ waitsFor: "email" });
  const { url, code } = await box.take("bea@example.org");
  await fetch(url.replace(PUBLIC_URL, site.url));
  expect([url.startsWith(PUBLIC_URL), await site.admin.head()]).toEqual([true, head]);
  expect(await recordsOf(site)).not.toContain(code);

  const answers = [await site.post("/email/confirm", { code }), await site.post("/email/confirm", { code })];

  expect([statusesOf(answers), await site.signsIn("bea")]).toEqual([[200, 400], true]);
  expect(await logOf(site)).not.toMatch(new RegExp(`bea@|${code}|scrypt`));
});

test("an address that has an account gets the same answer, and only its owner is told", async () => {
  const known = await site.signUp("other", { email: "BEA@example.org" });
  const unknown = await site.signUp("other", { email: "cy@example.org" });

  expect([known.status, known.body]).toEqual([unknown.status, unknown.body]);
  expect(await box.take("BEA@example.org")).toMatchObject({
    url: undefined,
    subject: expect.stringContaining("already"),
  });
});

test("if the login was taken while the address was checked, the link takes another", async () => {
  const { code } = await box.take("cy@example.org");
  await site.signUp("other");

  expect((await site.post("/email/confirm", { code })).body.code).toBe("name-taken");
  await site.post("/email/confirm", { code, login: "cy" });
  expect(await site.signsIn("cy")).toBe(true);
});

test("by approval, an account works once it is approved, and a declined one is erased", async () => {
  await site.admin.change(signUpIs("approval"));
  for (const login of ["dee", "spammer"]) {
    await site.signUp(login, { email: `${login}@example.org` });
    const { body } = await site.post("/email/confirm", {
      code: (await box.take(`${login}@example.org`)).code,
    });
    expect(body).toEqual({ waitsFor: "approval" });
  }
  const [dee, spammer] = await site.admin.all("/sign-ups");
  expect([dee.email, await site.signsIn("dee")]).toEqual(["dee@example.org", false]);

  await site.admin.ok("POST", `/sign-ups/${spammer.id}/decline`);
  await site.admin.ok("POST", `/sign-ups/${dee.id}/approve`);

  expect([await site.signsIn("dee"), await site.admin.all("/sign-ups")]).toEqual([true, []]);
  expect((await box.take("dee@example.org")).subject).toContain("ready");
  expect((await site.admin.send("POST", `/sign-ups/${dee.id}/decline`)).status).toBe(409);
  await site.desk.eraser.reach(site.desk.replica.head.position, 30_000);
  expect((await recordsOf(site)) + (await contentOf(site))).not.toContain("spammer");
  expect([await undoLatest(), await site.signsIn("dee")]).toEqual(["ok", false]);
});

test("an invitation is mailed, skips approval, adds to its groups and makes no new member", async () => {
  const { id, url } = await site.invite({ email: "eve@example.org", groups: ["Crew"] });
  const made = await site.latest();
  const mail = await box.take("eve@example.org");

  const { token, account } = (await site.signUp("eve", { invitation: mail.code })).body;

  expect([mail.url, (await new Session(site, token).get("/me")).groups]).toEqual([url, ["crew"]]);
  expect(isNewMember(site.desk.replica.site, account.id)).toBe(false);
  expect((await site.admin.all("/invitations"))[0]).toMatchObject({ id, state: "used", email: null });
  expect(await site.admin.outcome({ type: "Undo", change: made.change })).not.toBe("ok");
  expect(await site.resetCode("eve@example.org")).toBeDefined();
});

test("an invitation or a link with one use works once when three requests race on two processes", async () => {
  const mailing = ["--smtp", box.url, "--public-url", PUBLIC_URL];
  const other = await site.secondProcess(...mailing, "--limit", "signUpsPerHour=1000");
  const race = async (path, jsonOf) =>
    statusesOf(
      await Promise.all(
        [site, other, other].map((one, n) => new Session(one).send("POST", path, { json: jsonOf(n) })),
      ),
    );
  await site.admin.change(signUpIs("open"));
  const { code: invitation } = await site.invite();
  const reset = await site.resetCode("bea@example.org");
  await site.signUp("fay", { email: "fay@example.org" });
  const { code } = await box.take("fay@example.org");

  const signUp = (n) => ({ login: `racer${n}`, password: PASSWORD, invitation });
  expect(await race("/sign-up", signUp)).toEqual([200, 403, 403]);
  expect(await race("/email/confirm", (n) => ({ code, login: `fay${n}` }))).toEqual([200, 400, 400]);
  const confirm = (n) => ({ code: reset, password: `a new password ${n}` });
  expect(await race("/password-resets/confirm", confirm)).toEqual([200, 400, 400]);
  await other.stop();
});

test("sign-ups from one address are limited, and the refusal names the limit", async () => {
  const strict = await serveJoining(undefined, { limits: { signUpsPerHour: 1 } });
  await strict.admin.change(signUpIs("open"));

  const answers = [await strict.signUp("admin"), await strict.signUp("ann"), await strict.signUp("bob")];

  expect(answers.map(({ status, body }) => body.limit ?? status)).toEqual([409, 200, "signUpsPerHour"]);
});
