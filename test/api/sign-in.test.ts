import { beforeAll, expect, test } from "vitest";
import { folder } from "../support/commands.js";
import { ADMIN_PASSWORD, runSysop } from "../support/process.js";
import { Session } from "../support/session.js";
import { PASSWORD, startSite } from "../support/site.ts";

let site;

beforeAll(async () => {
  site = await startSite({ args: ["--log-level", "debug"] });
});

const login = (name, password, headers) =>
  site.guest.send("POST", "/login", { json: { login: name, password }, headers });

test("signing in gives a token and a cookie that no script can read, and signing out ends both", async () => {
  const { body, headers } = await login("ADMIN", ADMIN_PASSWORD);
  const asBrowser = { headers: { cookie: headers.get("set-cookie").split(";")[0] } };

  expect(body.account).toEqual({ id: "1", login: "admin" });
  expect(headers.get("set-cookie")).toMatch(/; HttpOnly; SameSite=Lax$/);
  expect((await site.guest.ok("GET", "/me", asBrowser)).login).toBe("admin");
  await site.guest.ok("POST", "/logout", asBrowser);
  expect(await new Session(site, body.token).outcomeOfGet("/me")).toBe("unauthenticated");
});

test("a write with the cookie is refused from another site", async () => {
  const cookie = (await login("admin", ADMIN_PASSWORD)).headers.get("set-cookie").split(";")[0];
  const write = async (name, headers) =>
    (
      await site.guest.send("POST", "/changes", {
        json: { commands: [folder(`/${name}`)] },
        headers: { cookie, ...headers },
      })
    ).status;

  expect(await write("a", { origin: "https://elsewhere.example" })).toBe(403);
  expect(await write("b", { origin: "null" })).toBe(403);
  expect(await write("c", { "sec-fetch-site": "same-site" })).toBe(403);
  expect(await write("d", { origin: site.url })).toBe(200);
  expect(await site.admin.names("root")).toEqual(["d"]);
});

test("a wrong password and an unknown login get the same answer, and the eleventh failure is throttled", async () => {
  await site.member("guessed");
  expect((await login("guessed", "wrong")).body).toEqual((await login("stranger", "wrong")).body);

  const burst = await Promise.all(Array.from({ length: 12 }, () => login("Guessed", "wrong")));

  expect(burst.map(({ status }) => status).sort()).toEqual([...Array(9).fill(401), ...Array(3).fill(429)]);
  expect((await login("guessed", PASSWORD)).body.limit).toBe("failedSignInsPerMinute");
  expect((await login("admin", ADMIN_PASSWORD)).status).toBe(200);
});

test("disabling an account ends its sign-ins for good", async () => {
  const member = await site.member("paused");

  await site.admin.change({ type: "DisableAccount", account: "paused" });
  expect((await login("paused", PASSWORD)).status).toBe(401);
  await site.admin.change({ type: "EnableAccount", account: "paused" });

  expect(await member.outcomeOfGet("/me")).toBe("unauthenticated");
  expect((await login("paused", PASSWORD)).status).toBe(200);
});

test("changing one's own password needs the current one, and ends the sign-ins", async () => {
  const member = await site.member("careful");
  const change = { type: "SetPassword", account: "careful", password: "another password" };

  expect([await member.outcome(change), await member.outcome({ ...change, current: "wrong" })]).toEqual([
    "invalid",
    "forbidden",
  ]);
  await member.change({ ...change, current: PASSWORD });

  expect(await member.outcomeOfGet("/me")).toBe("unauthenticated");
  expect([
    (await login("careful", PASSWORD)).status,
    (await login("careful", change.password)).status,
  ]).toEqual([401, 200]);
});

test("sysop passwd sets a password beside a running server, and history says that it was the command line", async () => {
  await site.member("forgetful");

  const { code } = await runSysop(site.stores, ["passwd", "forgetful"], { input: "remembered at last\n" });

  expect([code, (await login("forgetful", "remembered at last")).status]).toEqual([0, 200]);
  const [entry] = (await site.admin.get("/audit")).items;
  expect([entry.summary, entry.via]).toEqual(["Set the password of forgetful", "cli"]);
});

test("an API key has its account's rights, is shown once, outlives a new password, and can be revoked", async () => {
  await site.member("robot", { "/d": "sysop" });
  const { key, id } = await site.admin.ok("POST", "/keys", {
    json: { account: "robot", name: "Nightly sync" },
  });
  const robot = new Session(site, key);
  await site.admin.change({ type: "SetPassword", account: "robot", password: "nobody knows this" });

  expect([await robot.outcome(folder("/d/In")), await robot.outcome(folder("/Out"))]).toEqual([
    "ok",
    "forbidden",
  ]);
  expect((await site.admin.all("/keys")).map((one) => Object.keys(one))).toEqual([
    ["id", "name", "account", "createdAt"],
  ]);
  await site.admin.ok("DELETE", `/keys/${id}`);
  expect(await robot.outcomeOfGet("/me")).toBe("unauthenticated");
});

test("refusals and failed sign-ins are in a record that only administrators read", async () => {
  const member = await site.member("pushy");
  await member.outcome(folder("/d/Mine"));
  await login("pushy", "not my password");
  await login("typed-my-password-here", "oops");

  const { items } = await site.admin.get("/audit/denials", { limit: 3 });

  expect(
    items.map(({ actor, route, code, command, node }) => [actor?.login, route, code, command, node]),
  ).toEqual([
    [undefined, "POST /api/v1/login", "unauthenticated", undefined, undefined],
    ["pushy", "POST /api/v1/login", "unauthenticated", undefined, undefined],
    ["pushy", "POST /api/v1/changes", "forbidden", "CreateNode", "/d"],
  ]);
  expect(JSON.stringify(await site.admin.all("/audit/denials"))).not.toContain("typed-my-password");
  expect(await member.outcomeOfGet("/audit/denials")).toBe("forbidden");
});

test("metrics count commands and refusals, for administrators alone", async () => {
  const metrics = await site.admin.get("/metrics");

  expect(metrics).toMatch(/^sysop_commands_total\{type="CreateNode"\} 2$/m);
  expect(metrics).toMatch(/^sysop_refusals_total\{code="rate-limited"\} 4$/m);
  for (const name of [
    "sysop_append_seconds_count ",
    'sysop_view_lag_events{view="catalog"} ',
    "sysop_subscribers 0",
  ])
    expect(metrics).toContain(name);
  expect(await site.guest.outcomeOfGet("/metrics")).toBe("unauthenticated");
});

test("the server's log is JSON lines, with no password, token or query in it", async () => {
  await site.admin.get("/search", { q: "confidential" });
  await expect.poll(() => site.stderr()).toContain("/api/v1/search");

  const lines = site
    .stderr()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ route }) => route === "/api/v1/login").length).toBeGreaterThan(20);
  for (const secret of [ADMIN_PASSWORD, PASSWORD, site.admin.token, "sdk_", "confidential"]) {
    expect(site.stderr()).not.toContain(secret);
  }
});
