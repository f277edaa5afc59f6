import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { emptyStores } from "../../support/backend.ts";
import {
  board,
  delegate,
  folder,
  makePrivate,
  page,
  post,
  room,
  say,
  set,
  setBody,
} from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { runSysop } from "../../support/process.js";
import { scratchFolder } from "../../support/scratch.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";
import { notesOf, serveCommunity, visitorOf, write } from "../members/community.js";
import { approve, inSeconds, publish } from "../proposals/newsroom.js";

const statement = "Against the rules";
const report = (node, more) => ({ type: "Report", node, category: "spam", ...more });
let site, admin, talk, lobby, other, people;
let strangers = 0;
const newMember = () => site.member(`member${++strangers}`);

beforeAll(async () => {
  site = await serveDesk();
  admin = site.admin;
  await admin.change(folder("/Club"));
  [talk, lobby, other] = [
    await admin.make(board("/Club/Talk")),
    await admin.make(room("/Club/Lobby")),
    await admin.make(board("/Other")),
  ];
  people = {};
  for (const level of ["observer", "user", "host", "sysop", "manager"]) {
    people[level] = await site.member(level, "observer");
    await admin.change(delegate("/Club", level, level));
  }
});

test("each command needs its level, and has no force outside the host's area", async () => {
  const [writer, reporter] = [await newMember(), await newMember()];
  const account = writer.id;
  async function commandsIn(place) {
    const [node, dismissed, removed] = [
      await write(writer, place, "1"),
      await write(writer, place, "2"),
      await write(writer, place, "3"),
    ];
    const [open, closed] = [await reporter.make(report(node)), await reporter.make(report(dismissed))];
    await admin.change({ type: "DismissCase", case: closed });
    const appealed = await admin.make({ type: "RemovePost", node: removed, statement });
    await writer.change({ type: "Appeal", case: appealed, text: "Why?" });
    return [
      { type: "DismissCase", case: open },
      { type: "ReopenCase", case: closed },
      { type: "RemovePost", node, statement },
      { type: "RestorePost", node: removed },
      { type: "RemovePostsBy", account, under: place, statement },
      { type: "Suspend", account, node: place, statement },
      { type: "LiftSuspension", account, node: place },
      { type: "DecideAppeal", case: appealed, granted: true, statement },
    ];
  }
  async function whoMay(command) {
    const allowed = [];
    for (const [level, who] of Object.entries({ ...people, writer }))
      if (
        (await who.send("POST", "/changes", { json: { commands: [command], dryRun: true } })).status === 200
      )
        allowed.push(level);
    return [command.type, allowed];
  }

  const [inside, outside] = [await commandsIn(talk), await commandsIn(other)];
  for (const command of inside)
    expect(await whoMay(command)).toEqual([command.type, ["host", "sysop", "manager"]]);
  for (const command of outside) expect(await whoMay(command)).toEqual([command.type, []]);
  expect((await whoMay(report(inside[2].node)))[1]).toEqual(Object.keys(people));
  const own = await admin.make({ type: "RemovePost", node: inside[2].node, statement });
  expect((await whoMay({ type: "Appeal", case: own, text: "Why?" }))[1]).toEqual(["writer"]);
});

test("a member is reported, told, appeals and is restored, and never learns who reported them", async () => {
  const [writer, reporter] = [await newMember(), await site.member("whistle")];
  const node = await write(writer, talk, "Harmless");
  const id = await reporter.make(report(node, { text: "whistleblower's words" }));
  async function hints() {
    const paths = [
      "/events",
      "/audit",
      "/audit?actor=whistle",
      "/me/export",
      "/me/cases",
      "/me/notifications",
      "/cases?state=all",
      `/cases/${id}`,
      `/nodes/${node}`,
    ];
    const all = [
      ...paths.map((path) => `/api/v1${path}`),
      "/account/cases",
      "/notifications",
      `/moderation?case=${id}`,
    ];
    const pages = await Promise.all(all.map((path) => visitorOf(writer).open(path)));
    return all.filter((_, index) => /whistleb|"whistle"|>whistle|Reported/.test(pages[index].text));
  }
  expect([await hints(), await writer.all("/me/cases")]).toEqual([[], []]);

  await people.host.change(
    { type: "RemovePost", node, statement },
    { type: "Suspend", account: writer.id, node: "/Club", statement },
  );
  expect(await writer.all("/me/cases")).toMatchObject([{ id, state: "decided", statement }]);
  expect((await notesOf(writer)).join()).toContain("case");
  expect(await writer.outcome(post(talk, "Again"))).toBe("suspended");
  expect(await writer.outcome(post(other, "Elsewhere"))).toBe("ok");
  await visitorOf(writer).open("/account/cases", { case: id, text: "It was harmless" });
  expect(await writer.outcome({ type: "Appeal", case: id, text: "Again" })).toBe("conflict");
  const granting = { type: "DecideAppeal", case: id, granted: true, statement: "Agreed" };
  expect(await people.host.outcome(granting)).toBe("forbidden");
  await people.sysop.change(granting);

  expect(await writer.get(`/nodes/${node}/content`)).toBe("Harmless");
  expect(await writer.outcome(post(talk, "Back"))).toBe("ok");
  expect(await hints()).toEqual([]);
  expect(JSON.stringify(await people.host.get(`/cases/${id}`))).toContain("whistle");
});

test("reports on one thing make one case, which keeps the text through an edit but not an erasure", async () => {
  const [writer, first, second] = [await newMember(), await newMember(), await newMember()];
  const node = await write(writer, talk, "Rude words");
  const ids = [
    await first.make(report(node)),
    await first.make(report(node)),
    await second.make(report(node)),
  ];
  await writer.change(setBody(node, "Kind words"));

  expect(new Set(ids).size).toBe(1);
  expect(await people.host.get(`/cases/${ids[0]}`)).toMatchObject({
    text: "Rude words",
    textNow: "Kind words",
    reports: [{}, {}],
  });
  await admin.change({ type: "EraseAccount", account: writer.id });
  expect(JSON.stringify(await people.host.get(`/cases/${ids[0]}`))).not.toContain("words");
});

test("bad requests are refused: a hidden thing, no statement, a second host, one's own case, an equal", async () => {
  const writer = await newMember();
  const hidden = await admin.make(page("/Hidden", { body: "Secret" }));
  await admin.change(makePrivate(hidden));
  const node = await write(writer, talk, "Spam");
  const id = await people.user.make(report(node));
  const own = await people.user.make(report(await write(people.host, talk, "By a host")));

  expect(await writer.outcome(report(hidden))).toBe("not-found");
  expect(await people.host.outcome({ type: "RemovePost", node, statement: " " })).toBe("invalid");
  expect(await people.host.outcome({ type: "Suspend", account: writer.id, node: talk })).toBe("invalid");
  await people.host.change({ type: "DismissCase", case: id });
  expect(await people.sysop.outcome({ type: "RemovePost", case: id, node, statement })).toBe("conflict");
  expect(await people.host.outcome({ type: "DismissCase", case: own })).toBe("not-found");
  expect(await people.host.outcome({ type: "Suspend", account: "sysop", node: talk, statement })).toBe(
    "forbidden",
  );
});

test("a suspension ends by itself, and meanwhile the member reads and downloads their data", async () => {
  const writer = await newMember();
  await people.host.change({
    type: "Suspend",
    account: writer.id,
    node: "/Club",
    until: inSeconds(3),
    statement,
  });

  expect(await writer.outcome(say(lobby, "Hello"))).toBe("suspended");
  expect(JSON.stringify(await writer.get("/me/export"))).toContain(statement);
  expect(await writer.outcomeOfGet(`/boards/${talk}/threads`)).toBe("ok");
  await eventually(() => writer.outcome(say(lobby, "Hello"))).toBe("ok");
});

test("a manager sees a host's decisions and undoes the host, which brings back posts and lines", async () => {
  const [writer, host] = [await newMember(), await newMember()];
  await admin.change(delegate("/Club", host.id, "host"));
  const node = await write(writer, talk, "Fine");
  await writer.change(say(lobby, "A fine line"));
  const from = (await admin.head()) + 1;
  await host.change(
    { type: "RemovePostsBy", account: writer.id, under: "/Club", statement },
    { type: "Suspend", account: writer.id, node: "/Club", statement },
  );
  expect(JSON.stringify(await writer.all(`/rooms/${lobby}/lines`))).not.toContain("A fine line");
  expect(await people.manager.all("/cases", { by: host.id })).toHaveLength(1);

  await people.manager.change({ type: "Undo", actor: host.id, from });

  expect(await writer.get(`/nodes/${node}/content`)).toBe("Fine");
  expect(JSON.stringify(await writer.all(`/rooms/${lobby}/lines`))).toContain("A fine line");
  expect(await writer.all("/me/cases")).toMatchObject([{ state: "reversed" }]);
  expect(await writer.outcome(post(talk, "Back"))).toBe("ok");
});

test("a listed word or domain holds a post, however it is dressed up, and holds an edit too", async () => {
  const writer = await newMember();
  const place = await admin.make(
    board("/Club/Screened", { properties: { holdWords: ["casino"], holdDomains: ["spam.example"] } }),
  );
  const resultOf = async (command) => (await writer.change(command)).results[0];

  for (const body of ["A CASINO!", "ca**si**no", "c\u0430sino", "see https://www.spam.example/x"])
    expect([body, (await resultOf(post(place, "Hi", body))).held]).toEqual([body, true]);
  const { id } = await resultOf(post(place, "Hi", "occasinoal notspam.example"));
  const { proposal } = await resultOf(setBody(id, "casino"));
  expect(await writer.get(`/nodes/${id}/content`)).not.toBe("casino");
  expect(await writer.outcome(publish(proposal))).toBe("not-approved");
  await people.host.change(approve(proposal));
  expect(await writer.get(`/nodes/${id}/content`)).toBe("casino");
});

test("a new member's posts wait for a host and have the strict limits, until one is approved", async () => {
  await admin.change(set("/", { signUp: "open" }), {
    type: "Grant",
    node: "/",
    group: "members",
    level: "user",
  });
  const { token } = await new Session(site).ok("POST", "/sign-up", {
    json: { login: "fresh", password: "a long password" },
  });
  const fresh = new Session(site, token);

  await expect(write(fresh, talk, "http://a.example http://b.example http://c.example")).rejects.toThrow(
    "newMemberLinks",
  );
  const [{ held, proposal }] = (await fresh.change(post(talk, "Waiting"))).results;
  expect(held).toBe(true);
  await expect(write(fresh, talk, "Too soon")).rejects.toThrow("newMemberPostSeconds");
  expect(await people.user.all("/search", { q: "Waiting" })).toEqual([]);
  expect((await visitorOf(people.host).open("/moderation")).text).toContain("Waiting");

  const node = await people.host.make(approve(proposal));
  expect((await admin.node(node)).createdByName).toBe("fresh");
  expect((await fresh.change(post(talk, "Free"))).results[0].held).toBeUndefined();
});

test("counts are published only if the owner says so, and cases survive a backup", async () => {
  const guest = new Session(site);
  expect(await guest.outcomeOfGet("/moderation-counts")).toBe("not-found");
  await admin.change(set("/", { publicModeration: true }));
  expect((await guest.get("/moderation-counts")).items[0].reversals).toBeGreaterThan(0);

  const [file, stores] = [join(scratchFolder(), "site.backup"), await emptyStores()];
  await runSysop(site.stores, ["backup", file]);
  await runSysop(stores, ["restore", file]);
  expect(await (await serveDesk({ stores })).admin.all("/cases", { state: "all" })).toEqual(
    await admin.all("/cases", { state: "all" }),
  );
});

test("one member makes only so many reports a day", async () => {
  const small = await serveCommunity({ limits: { reportsPerDay: 1 } });
  await small.bob.change(report(await write(small.ann, small.open, "One")));

  await expect(small.bob.change(report(await write(small.ann, small.open, "Two")))).rejects.toThrow(
    "reportsPerDay",
  );
});
