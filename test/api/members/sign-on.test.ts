import { TOTP } from "otpauth";
import { beforeAll, expect, test } from "vitest";
import { set } from "../../support/commands.js";
import { startProvider } from "../../support/openid-provider.js";
import { serveDesk } from "../../support/served-desk.ts";
import { Visitor } from "../../support/visitor.js";

const password = "a long password";
let site;
let provider;
beforeAll(async () => {
  provider = await startProvider();
  site = await serveDesk({ server: { ...provider.settings, oidcGroup: [["staff", "crew"]] } });
  provider.serve(site.url);
  await site.admin.change(...["crew", "band"].map((name) => ({ type: "CreateGroup", name })));
});

async function linked(login, sub) {
  const session = await site.member(login);
  const visitor = new Visitor(site);
  await visitor.signIn(login);
  provider.person = { sub };
  return { session, visitor, page: await visitor.open("/account/sign-on", { current: password }) };
}

async function comeAs(person, query = "") {
  provider.person = person;
  const visitor = new Visitor(site);
  return { visitor, page: await visitor.open(`/sign-on${query}`), who: await visitor.who() };
}

test("a member links a sign-on and comes by it, nobody else can link the same, and unlinking ends it", async () => {
  const ann = await linked("ann", "subject-1");
  expect(await comeAs({ sub: "subject-1" }, "?then=/account")).toMatchObject({
    who: "ann",
    page: { path: "/account" },
  });
  expect((await linked("bob", "subject-1")).page.fault).toContain("already belongs to another account");

  await ann.visitor.open("/account/sign-on", { current: password });

  expect((await comeAs({ sub: "subject-1" })).who).toBe(401);
  expect((await site.admin.all("/audit", { actor: "ann" })).map(({ summary }) => summary)).toEqual([
    "Unlinked single sign-on from ann",
    "Linked single sign-on to ann",
  ]);
  expect(JSON.stringify(await site.desk.log.read(0, 1000))).not.toContain("subject-1");
});

test("a claim keeps the mapped groups in step, and leaves the others", async () => {
  const { session } = await linked("cat", "subject-2");
  await site.admin.change({ type: "AddMember", group: "band", account: "cat" });

  await comeAs({ sub: "subject-2", groups: ["staff", "band"] });
  expect((await session.get("/me")).groups).toEqual(["band", "crew"]);
  await comeAs({ sub: "subject-2", groups: [] });
  expect((await session.get("/me")).groups).toEqual(["band"]);
});

test("it gets round neither a second factor nor a disabled account", async () => {
  const { visitor } = await linked("dan", "subject-3");
  const secret = "A".repeat(32);
  await visitor.open("/account/second-factor", {
    secret,
    code: new TOTP({ secret }).generate(),
    current: password,
  });
  expect(await comeAs({ sub: "subject-3" })).toMatchObject({ who: 401, page: { path: "/sign-in/code" } });

  await site.admin.change({ type: "DisableAccount", account: "dan" });
  expect(await comeAs({ sub: "subject-3" })).toMatchObject({
    who: 401,
    page: { fault: "This account is disabled." },
  });
});

test("an answer that was refused, replayed, or begun in another browser signs nobody in", async () => {
  await linked("eve", "subject-4");
  const { page } = await comeAs({ sub: "subject-4", refuses: true });
  expect(page.fault).toContain("access_denied");
  expect((await new Visitor(site).open(page.url)).fault).toContain("another browser");

  const victim = new Visitor(site);
  const [cookie] = (await fetch(`${site.url}/sign-on`)).headers.getSetCookie();
  victim.cookies.set(...cookie.split(";")[0].split("="));
  const forged = await victim.open(`/sign-on/callback?code=x&state=y&iss=${provider.settings.oidcIssuer}`);
  expect([forged.fault, await victim.who()]).toEqual([expect.stringContaining("state"), 401]);
});

test("a stranger joins under the site's rule, never as the holder of an address, and cannot unlink their only way in", async () => {
  const stranger = (sub) => ({ sub, email: "ann@example.org", groups: ["staff"] });
  const join = async (sub, query) => {
    const { visitor, page } = await comeAs(stranger(sub), query);
    return {
      visitor,
      page: page.fault ? page : await visitor.open("/sign-on/join", { login: sub }),
      who: await visitor.who(),
    };
  };
  expect(await join("closed")).toMatchObject({
    who: 401,
    page: { fault: expect.stringContaining("No account here is linked") },
  });

  await site.admin.change(set("/", { signUp: "invitation" }));
  const { code } = await site.admin.ok("POST", "/invitations", { json: { groups: ["band"] } });
  const invited = await join("invited", `?invitation=${code}`);
  expect(JSON.parse((await invited.visitor.open("/api/v1/me")).text)).toMatchObject({
    login: "invited",
    groups: ["band", "crew"],
  });
  expect([(await join("second", `?invitation=${code}`)).who, (await join("uninvited")).who]).toEqual([
    401, 401,
  ]);
  expect((await invited.visitor.open("/account/sign-on", {})).fault).toContain("Set a password first");
  expect((await new Visitor(site).signIn("invited", "no password")).status).toBe(403);

  await site.admin.change(set("/", { signUp: "approval" }));
  expect(await join("waiting")).toMatchObject({
    who: 401,
    page: { text: expect.stringContaining("waits for approval") },
  });
  expect((await comeAs(stranger("waiting"))).page.fault).toContain("waits for approval");
});

test("while the provider is down, its page says so in a line, and a password still works", async () => {
  provider.stop();
  const down = await serveDesk({ stores: site.stores, server: provider.settings });
  const visitor = new Visitor(down);

  expect(await visitor.open("/sign-on")).toMatchObject({
    status: 503,
    fault: expect.stringContaining("no OpenID provider answers"),
  });
  await visitor.signIn("eve");
  expect(await visitor.who()).toBe("eve");
});
