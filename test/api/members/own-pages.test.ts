import { beforeAll, expect, test } from "vitest";
import {
  board,
  makePrivate,
  moveThread,
  page,
  post,
  reply,
  room,
  say,
  setBody,
} from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";
import { Visitor } from "../../support/visitor.js";

const password = "a long password";
let site;
beforeAll(async () => {
  site = await serveDesk();
  await site.admin.change(board("/Talk"), board("/Vault"), makePrivate("/Vault"), room("/Lobby"));
});

async function member(login, level) {
  const session = await site.member(login, level);
  const visitor = new Visitor(site);
  await visitor.signIn(login);
  return { session, visitor };
}

test("a member changes their name and stays signed in, and a refused one stays in the form", async () => {
  const { session, visitor } = await member("ann");

  const refused = await visitor.open("/account", { displayName: "Аdministrator" });
  expect([refused.fault, refused.text]).toEqual([
    expect.stringContaining("looks too much like"),
    expect.stringContaining('value="Аdministrator"'),
  ]);
  await visitor.open("/account", { displayName: "Ann <b>" });

  expect((await session.get("/me")).displayName).toBe("Ann <b>");
  expect((await site.admin.get("/audit", { limit: 1 })).items[0].summary).toBe(
    "Changed the display name of ann",
  );
  expect(JSON.stringify(await site.desk.log.read(0, 1000))).not.toContain("Ann");
});

test("a new password needs the old one, and ends every sign-in but this browser's", async () => {
  const { session, visitor } = await member("bob");

  expect(
    (await visitor.open("/account/password", { current: "wrong", password: "another password" })).status,
  ).toBe(403);
  await visitor.open("/account/password", { current: password, password: "another password" });

  expect([await visitor.who(), (await session.send("GET", "/me")).status]).toEqual(["bob", 401]);
});

test("a member ends their other sign-ins, and nobody else's", async () => {
  const [cat, dan] = [await member("cat"), await member("dan")];
  const [second, third] = [new Visitor(site), new Visitor(site)];
  for (const visitor of [second, third]) await visitor.signIn("cat");
  const [, newest] = /name="form" value="(\w{64})"/.exec((await cat.visitor.open("/account/sign-ins")).text);

  await dan.visitor.open("/account/sign-ins", { form: newest });
  expect(await third.who()).toBe("cat");
  await cat.visitor.open("/account/sign-ins", { form: newest });
  expect([await second.who(), await third.who()]).toEqual(["cat", 401]);
  await cat.visitor.open("/account/sign-ins", { form: "others" });
  expect([await cat.visitor.who(), await second.who()]).toEqual(["cat", 401]);
});

test("a download has every version of a member's words and their files, and nobody else's words, no secret and no hidden place", async () => {
  const { session } = await member("eve");
  const id = await session.make(post("/Talk", "My subject", "first version"));
  const bytes = Buffer.from(Array.from({ length: 1_100_000 }, (_, index) => index % 251));
  await session.ok("POST", "/content?name=photo.bin", { body: bytes });
  await session.change(setBody(id, "second version"), say("/Lobby", "my line"));
  await site.admin.change(reply("/Talk", id, "somebody else"), moveThread(id, "/Vault"));

  const data = await session.get("/me/export");

  expect(data.account).toMatchObject({ login: "eve" });
  expect(data.content.map(({ text }) => text)).toEqual(
    expect.arrayContaining(["My subject", "first version", "second version", "my line"]),
  );
  expect(Buffer.from(data.content.find(({ fileName }) => fileName).base64, "base64").equals(bytes)).toBe(
    true,
  );
  expect(data.changes.map(({ type }) => type)).toContain("ContentSet");
  expect(JSON.stringify({ ...data, content: data.content.filter(({ text }) => text) })).not.toMatch(
    /somebody else|scrypt|Vault/,
  );
});

test("a member sees what would go, and erases themselves only with their password", async () => {
  const { session, visitor } = await member("fay", "sysop");
  const id = await session.make(post("/Talk", "Mine", "my words"));
  await session.change(page("/Guide", { body: "for the site" }));
  const direct = await session.send("POST", "/changes", {
    json: { commands: [{ type: "EraseAccount", account: session.id }] },
  });

  expect((await visitor.open("/account/erase")).text).toMatch(/1 message[\s\S]*1 page/);
  expect([
    direct.status,
    (await visitor.open("/account/erase", { sure: "yes", current: "wrong" })).status,
  ]).toEqual([403, 403]);
  expect((await visitor.open("/account/erase", { sure: "yes", keep: "yes", current: password })).path).toBe(
    "/account/erased",
  );

  expect((await site.admin.node(id)).name).toBe("[erased]");
  expect((await site.admin.get("/search", { q: '"for the site"' })).items).toHaveLength(1);
  // Asking for the denials writes those that still wait, such as the wrong password's.
  await site.admin.get("/audit/denials");
  expect(await site.desk.vault.records.ownedBy(session.id)).toEqual([]);
  expect((await site.desk.verify()).findings).toEqual([]);
});
