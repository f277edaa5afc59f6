import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { startMailbox } from "../../support/mailbox.ts";
import { Session } from "../../support/session.js";
import { Visitor } from "../../support/visitor.js";
import { contentOf, PASSWORD, recordsOf, serveJoining } from "./joining.ts";

const NEW = "quite another password";

let box;
let site;
beforeAll(async () => {
  box = await startMailbox();
  site = await serveJoining(box, { limits: { mailsPerHour: 3 } });
});
afterEach(() => vi.useRealTimers());

const reset = (code) => site.post("/password-resets/confirm", { code, password: NEW });
const askFor = (member, email, current = PASSWORD) =>
  member.send("POST", "/me/email", { json: { email, current } });

test("a reset sets the password, ends sign-ins and the other links, and signs nobody in", async () => {
  const ann = await site.join("ann");
  const [first, second] = [await site.resetCode("ann@example.org"), await site.resetCode("ann@example.org")];

  const { body, headers } = await reset(first);

  expect([body, headers.get("set-cookie"), await ann.outcomeOfGet("/me")]).toEqual([
    {},
    null,
    "unauthenticated",
  ]);
  expect([await site.signsIn("ann"), await site.signsIn("ann", NEW)]).toEqual([false, true]);
  expect(await site.latest()).toMatchObject({ actor: { login: "ann" }, reason: "By a mailed reset link" });
  expect((await reset(second)).body.detail).toContain("Ask for a new one");
});

test("an expired or altered link is refused, as is one that is for something else", async () => {
  const code = await site.resetCode("ann@example.org");
  const answers = [await reset(`${code}0`), await site.post("/email/confirm", { code })];
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3601_000 });

  expect([...answers, await reset(code)].map(({ status }) => status)).toEqual([400, 400, 400]);
});

test("a reset answers alike for an unknown address and past the limit, and then sends nothing", async () => {
  const ask = (email) => site.post("/password-resets", { email });

  const answers = [await ask("nobody@example.org"), await ask("ann@example.org")];
  await site.queueEmptied();

  expect(answers.map(({ status, body }) => [status, body])).toEqual([
    [202, {}],
    [202, {}],
  ]);
  expect(box.mails).toEqual([]);
  expect(await recordsOf(site)).not.toContain("nobody@");
});

test("changing an address needs the password and the link, and the old address is told and stops working", async () => {
  const bob = await site.join("bob");
  const early = await site.resetCode("bob@example.org");
  expect((await askFor(bob, "robert@example.org", "a wrong password")).status).toBe(403);

  await askFor(bob, "robert@example.org");
  await site.post("/email/confirm", { code: (await box.take("robert@example.org")).code });

  expect((await box.take("bob@example.org")).subject).toContain("was changed");
  expect((await site.latest()).summary).toBe("Changed the e-mail address of bob");
  expect((await reset(early)).status).toBe(400);
});

test("undoing a change of address removes the new one, and ends the links that went to it", async () => {
  const code = await site.resetCode("robert@example.org");

  await site.admin.change({ type: "Undo", change: (await site.latest()).change });

  expect((await reset(code)).status).toBe(400);
});

test("another member's address cannot be taken, and asking for it looks like any other request", async () => {
  const { status } = await askFor(await site.as("bob"), "ann@example.org");

  expect([status, (await box.take("ann@example.org")).url]).toEqual([202, undefined]);
});

test("a member's download does not tell whether the address that they asked for is taken", async () => {
  const { links } = await (await site.as("bob")).get("/me/export");

  expect(links.map(({ email }) => email)).toContain("ann@example.org");
});

test("a link that an administrator took is in history, and ends when they are dismissed", async () => {
  const ada = await site.member("ada", "super");
  const { url } = await ada.ok("POST", "/accounts/bob/reset-link");
  expect((await site.latest()).summary).toBe("Took a link that resets the password of bob");

  await site.admin.change({ type: "DisableAccount", account: "ada" });

  expect((await reset(url.split("=")[1])).status).toBe(400);
});

test("a link that was taken with an API key ends with the key", async () => {
  const { id, key } = await site.admin.ok("POST", "/keys", { json: { account: "admin", name: "Desk" } });
  const { url } = await new Session(site, key).ok("POST", "/accounts/bob/reset-link");

  await site.admin.ok("DELETE", `/keys/${id}`);

  expect((await reset(url.split("=")[1])).status).toBe(400);
});

test("dismissing an administrator names the passwords that were set by links which they took", async () => {
  const [ida, kim, lee] = [await site.member("ida", "super"), await site.join("kim"), await site.join("lee")];
  const { url } = await ida.ok("POST", `/accounts/${kim.id}/reset-link`);
  await ida.ok("POST", `/accounts/${lee.id}/reset-link`);
  await reset(url.split("=")[1]);
  await reset(await site.resetCode("lee@example.org"));

  const { results } = await site.admin.change({ type: "DisableAccount", account: "ida" });

  expect(results).toMatchObject([{ passwords: [kim.id], passwordCount: 1 }]);
});

test("a reset does not get round a second factor", async () => {
  const { id } = await site.join("tom");
  const factor = {
    definition: { decide: () => ({ events: [{ type: "SecondFactorSet", account: id, factor: "f" }] }) },
    command: {},
  };
  await site.desk.writer.enqueue({ caller: { account: id }, commands: [factor] });
  const visitor = new Visitor(site);

  await visitor.open("/account/reset", { code: await site.resetCode("tom@example.org"), password: NEW });

  expect([await visitor.who(), (await visitor.signIn("tom", NEW)).path, await visitor.who()]).toEqual([
    401,
    "/sign-in/code",
    401,
  ]);
});

test("a member's download has their addresses and links, and no code", async () => {
  const una = await site.join("una");
  await askFor(una, "una.new@example.org");
  const { code } = await box.take("una.new@example.org");

  const data = await una.get("/me/export");

  expect(data).toMatchObject({
    email: "una@example.org",
    newMember: true,
    links: [{ email: "una.new@example.org" }],
  });
  expect(JSON.stringify(data)).not.toMatch(new RegExp(`${code}|scrypt`));
});

test("an erasure leaves no address, link or queued mail, and frees the address", async () => {
  const zed = await site.join("zed");
  await site.resetCode("zed@example.org");
  box.refusals.set("zed.new@example.org", 451);
  await askFor(zed, "zed.new@example.org");
  expect(await recordsOf(site)).toContain("zed.new@");

  await site.admin.change({ type: "EraseAccount", account: "zed" });
  await site.desk.eraser.reach(site.desk.replica.head.position, 30_000);
  await site.queueEmptied();

  expect((await recordsOf(site)) + (await contentOf(site))).not.toMatch(/zed(\.new)?@/);
  expect((await site.desk.verify()).findings).toEqual([]);
  expect((await (await site.join("zed")).get("/me")).id).not.toBe(zed.id);
});
