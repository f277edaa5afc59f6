import { TOTP } from "otpauth";
import { beforeAll, expect, test } from "vitest";
import { delegate, folder, set } from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";
import { Visitor } from "../../support/visitor.js";

const password = "a long password";
let site;
let other;
beforeAll(async () => {
  site = await serveDesk();
  other = await site.secondProcess();
});

const codeOf = (secret, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });
const signIn = (login, code, at = site) =>
  new Session(at).send("POST", "/login", { json: { login, password, code } });

async function turnOn(visitor) {
  const [, secret] = /name="secret" value="(\w+)"/.exec((await visitor.open("/account/second-factor")).text);
  const { text } = await visitor.open("/account/second-factor", {
    secret,
    code: codeOf(secret),
    current: password,
  });
  return { secret, recovery: Array.from(text.matchAll(/<code>([\w-]+)<\/code>/g), ([, code]) => code) };
}

async function memberWithFactor(login) {
  const earlier = await site.member(login);
  const visitor = new Visitor(site);
  await visitor.signIn(login);
  return { earlier, visitor, ...(await turnOn(visitor)) };
}

test("with a second factor, a password alone gets nobody in, other sign-ins end, and no code works twice", async () => {
  const { earlier, visitor, secret } = await memberWithFactor("ann");
  expect([await visitor.who(), (await earlier.send("GET", "/me")).status]).toEqual(["ann", 401]);
  expect(await signIn("ann")).toMatchObject({ status: 401, body: { secondFactor: true } });

  const stranger = new Visitor(site);
  expect([(await stranger.signIn("ann")).path, await stranger.who()]).toEqual(["/sign-in/code", 401]);
  expect((await stranger.open("/sign-in/code", { code: codeOf(secret, -1) })).fault).toContain(
    "wrong, or has been used",
  );
  const code = codeOf(secret, 1);
  await stranger.open("/sign-in/code", { code });
  expect([await stranger.who(), (await signIn("ann", code, other)).status]).toEqual(["ann", 401]);
});

test("a recovery code works once, though three requests race on two processes", async () => {
  const { recovery } = await memberWithFactor("bob");

  const answers = await Promise.all(
    [site, other, other].map((at) => signIn("bob", recovery[0].toUpperCase(), at)),
  );

  expect([recovery.length, ...answers.map(({ status }) => status).sort()]).toEqual([10, 200, 401, 401]);
});

test("after five wrong codes on any process even a right one must wait, until an administrator removes the factor", async () => {
  const { recovery } = await memberWithFactor("cat");
  for (const at of [site, other, site, other, site]) await signIn("cat", "nonsense", at);
  expect((await signIn("cat", recovery[0])).status).toBe(429);

  await site.admin.change({ type: "RemoveSecondFactor", account: "cat" });

  expect((await signIn("cat")).status).toBe(200);
});

test("turning it on or off needs the password, is in the audit trail without a secret, and is not undone", async () => {
  const { visitor, secret, recovery, earlier } = await memberWithFactor("dan");
  const [entry] = (await site.admin.get("/audit", { limit: 1 })).items;
  expect(entry).toMatchObject({ summary: "Turned on a second factor for dan", actor: { id: earlier.id } });
  expect(
    (
      await site.admin.send("POST", "/changes", {
        json: { commands: [{ type: "Undo", change: entry.change }] },
      })
    ).body.code,
  ).toBe("irreversible");
  expect(
    JSON.stringify(await site.desk.log.read(0, 10_000)) + (await visitor.open("/api/v1/me/export")).text,
  ).not.toContain(secret);

  expect(
    (await visitor.open("/account/second-factor", { code: recovery[0], current: "wrong" })).fault,
  ).toContain("not your current password");
  await visitor.open("/account/second-factor", { code: recovery[0], current: password });

  expect((await signIn("dan")).status).toBe(200);
  expect((await site.desk.vault.records.ownedBy(earlier.id)).map(({ shelf }) => shelf)).not.toContain(
    "second-factors",
  );
});

test("a site that requires it shuts out a member from their promotion until they turn it on, but not their API key", async () => {
  const eve = await site.member("eve");
  const { key } = await site.admin.ok("POST", "/keys", { json: { account: "admin", name: "Robot" } });
  const robot = new Session(site, key);
  await robot.change(folder("/Area"), set("/", { secondFactorFrom: "sysop" }));
  expect((await eve.send("GET", "/me")).status).toBe(200);

  await robot.change(
    { type: "CreateGroup", name: "crew" },
    delegate("/Area", undefined, "manager", { group: "crew" }),
    { type: "AddMember", group: "crew", account: "eve" },
  );

  expect(await eve.send("GET", "/nodes/root")).toMatchObject({ status: 403, body: { secondFactor: true } });
  const visitor = new Visitor(site);
  expect([(await visitor.signIn("eve")).path, (await visitor.open("/account/password")).path]).toEqual(
    Array(2).fill("/account/second-factor"),
  );
  expect([
    (await visitor.open("/site/Area")).status,
    (await visitor.open("/account/second-factor")).text.includes("Area"),
  ]).toEqual([404, false]);
  await turnOn(visitor);
  expect((await visitor.open("/site/Area")).status).toBe(200);
});
