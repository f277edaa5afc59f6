import { beforeEach, expect, test, vi } from "vitest";
import { touchedBy } from "../../commands/gains/touched-nodes.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { orThrow } from "../../domain/refusal.ts";
import { locate } from "../../domain/tree/locate.ts";
import { presentGains } from "../../projections/reading/present-gains.ts";
import {
  board,
  copy,
  delegate,
  folder,
  link,
  makePrivate,
  move,
  page,
  post,
  remove,
  rename,
  restore,
} from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

let desk;
let admin;

const toGroup = (node, group, level) => ({ type: "Delegate", node, group, level });
const callerOf = (login) => ({ account: desk.replica.site.logins.get(login) });
const nodeAt = (path) => locate(desk.reading(callerOf("admin")), path);
const openUp = (path) => ({
  type: "SetToken",
  node: path,
  token: nodeAt(path).token ?? null,
  private: false,
});
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** What a dry run tells this caller, as "who level node". */
async function gainsFor(login, ...commands) {
  const caller = callerOf(login);
  const outcome = orThrow(await desk.changes.submit({ caller, commands, dryRun: true }));
  const found = outcome.job ? await outcome.job.finished : outcome;
  orThrow(found.refusal);
  const { gains = [] } = presentGains(desk.reading(caller), found.gains);
  return gains.map(({ account, group, level, name }) => `${account?.login ?? group ?? "?"} ${level} ${name}`);
}

const gainsOf = (...commands) => gainsFor("admin", ...commands);

/** All members are users of the site. Only ann may enter Staff. */
async function open(limits) {
  desk = await openTestDesk({ logins: ["ann", "bob", "sam"], limits: { ...DEFAULT_LIMITS, ...limits } });
  admin = desk.admin;
  await admin.change(
    folder("/Open"),
    page("/Open/Rules"),
    folder("/Staff"),
    page("/Staff/Pay"),
    delegate("/Staff", "ann", "user", { private: true }),
  );
}

beforeEach(() => open());

test("a change that lets nobody new in has no gains", async () => {
  const harmless = [
    move("/Open/Rules", "/"),
    move("/Open/Rules", "/Staff"),
    copy("/Open", "/", { name: "Again" }),
    copy("/Staff", "/Open"),
    move("/Staff", "/Open"),
    link("/Staff/Pay", "/Open"),
    delegate("/Open", "bob", "sysop"),
    delegate("/Staff", "ann", "sysop"),
    makePrivate("/Open"),
    rename("/Staff", "Crew"),
    page("/Open/New"),
  ];
  for (const command of harmless) expect(await gainsOf(command), JSON.stringify(command)).toEqual([]);
  expect(await gainsOf(move("/Staff/Pay", "/Open"), move("/Open/Pay", "/Staff"))).toEqual([]);
});

test("a grant, a lifted private mark, a move and a copy each say who gains what", async () => {
  expect(await gainsOf(delegate("/Staff", "bob", "viewer"))).toEqual(["bob viewer Staff"]);
  expect(await gainsOf(toGroup("/Open", "everyone", "observer"))).toEqual(["everyone observer Open"]);
  expect(await gainsOf(openUp("/Staff"))).toEqual(["members user Staff"]);
  expect(await gainsOf(move("/Staff/Pay", "/Open"))).toEqual(["members user Pay"]);
  expect(await gainsOf(copy("/Staff/Pay", "/Open"))).toEqual(["members user Pay"]);
});

test("a token counts on every node that carries it, and a new member gains what their group has", async () => {
  await admin.change(folder("/Board"), makePrivate("/Board"), { type: "CreateGroup", name: "crew" });
  const share = { type: "SetToken", node: "/Board", token: nodeAt("/Staff").token };
  expect(await gainsOf(share)).toEqual(["ann user Board"]);
  await admin.change(share, toGroup("/Staff", "crew", "observer"));

  expect(await gainsOf(delegate("/Board", "bob", "user"))).toEqual(["bob user Staff", "bob user Board"]);
  const join = (account) => gainsOf({ type: "AddMember", group: "crew", account });
  expect(await join("bob")).toEqual(["bob observer Staff", "bob observer Board"]);
  expect(await join("ann")).toEqual([]);
});

test("a manager gains the private areas inside what they could read already", async () => {
  await admin.change(move("/Staff", "/Open"), folder("/Theirs"), delegate("/Theirs", "bob", "manager"));

  expect(await gainsOf(delegate("/Open", "bob", "manager"))).toEqual(["bob manager Staff"]);
  expect(await gainsOf(move("/Open", "/Theirs"))).toEqual(["bob manager Staff"]);
});

test("a viewer gains nothing by a message, nor anybody by a link whose target is hidden from them", async () => {
  await admin.change(board("/Staff/Talk"), board("/Open/Talk"), toGroup("/Open", "everyone", "viewer"));
  const made = await admin.change(
    post("/Staff/Talk", "Secret subject"),
    link("/Staff/Pay", "/Staff", { name: "Link" }),
  );

  expect(await gainsOf(move(made.results[0].id, "/Open/Talk"))).toEqual(["members user "]);
  expect(await gainsOf(move(made.results[1].id, "/Open"))).toEqual([]);
});

test("a restore widens only for those who could not read the node when it was deleted", async () => {
  const [rules, pay] = [nodeAt("/Open/Rules").id, nodeAt("/Staff/Pay").id];
  await admin.change(remove(rules), remove(pay));
  expect(await gainsOf(restore(rules), restore(pay))).toEqual([]);
  expect(await gainsOf(restore(pay, { parent: "/Open" }))).toEqual(["members user Pay"]);

  await admin.change(toGroup("/", "everyone", "observer"), openUp("/Staff"));

  expect(await gainsOf(restore(rules))).toEqual(["everyone observer Rules"]);
  expect(await gainsOf(restore(pay))).toEqual(["everyone observer Pay", "members user Pay"]);
});

test("undoing a move into a private area, or out of one, says who gains what was written meanwhile", async () => {
  await admin.change(board("/Open/Talk"), board("/Staff/Plans"), folder("/Club"));
  await admin.change(delegate("/Club", "bob", "user", { private: true }));
  const movedIn = await admin.change(move("/Open/Talk", "/Staff"));
  const movedOut = await admin.change(move("/Staff/Plans", "/Club"));
  await admin.change(post("/Staff/Talk", "In confidence"), post("/Club/Plans", "Not for ann"));

  expect(await gainsOf({ type: "Undo", change: movedIn.change })).toEqual(["members user Talk"]);
  expect(await gainsOf({ type: "Undo", change: movedOut.change })).toEqual(["ann user Plans"]);
});

test.each([
  ["events", { changeEvents: 20 }],
  ["bytes", { changeBytes: 8000 }],
])("an undo or a copy with too many %s for one change tells its gains too", async (_, limits) => {
  await open(limits);
  await admin.change(folder("/Staff/Files"), delegate("/", "sam", "manager"));
  const { change } = await desk.as("sam").change(move("/Open/Rules", "/Staff"));
  for (const command of times(30, (index) => page(`/Staff/Files/${index}`))) await admin.change(command);
  for (const command of times(30, (index) => rename(nodeAt("/Open").id, `Open ${index}`))) {
    await desk.as("sam").change(command);
  }
  const undo = { type: "Undo", actor: "sam", from: change };

  expect(await gainsOf(undo)).toEqual(["members user Rules"]);
  expect(await gainsOf(copy("/Staff/Files", "/"))).toEqual(["members user Files"]);
  expect((await (await admin.change(undo)).job.finished).state).toBe("done");
});

test("a sysop of the destination is told of their own groups, but of other people only that there are some", async () => {
  await admin.change(
    folder("/Club"),
    delegate("/Club", "bob", "host", { private: true }),
    delegate("/Club", "sam", "sysop"),
    delegate("/Staff", "sam", "manager"),
    delegate("/Open", "sam", "sysop"),
  );

  expect(await gainsFor("sam", move("/Staff/Pay", "/Club"))).toEqual(["? observer Pay"]);
  expect(await gainsFor("sam", move("/Staff/Pay", "/Open"))).toEqual(["members user Pay"]);
  expect(await gainsOf(move("/Staff/Pay", "/Club"))).toEqual(["bob host Pay"]);
});

test("a manager cannot learn from a copy who is shut out of its source", async () => {
  await admin.change(folder("/Club"), delegate("/Club", "sam", "manager", { private: true }));
  await admin.change(delegate("/Club", "bob", "user"), delegate("/Open", "sam", "observer"));
  await admin.change(toGroup("/", "members", "viewer"));

  expect(await gainsFor("sam", copy("/Open/Rules", "/Club"))).toEqual(["? observer Rules"]);
});

test("a long list is cut, keeps its widest entries, and is counted in full", async () => {
  await admin.change(
    ...times(150, (index) => page(`/Staff/${index}`)),
    toGroup("/Open", "everyone", "observer"),
  );
  const commands = times(150, (index) => move(`/Staff/${index}`, "/Open"));

  const { gains } = await desk.changes.submit({ caller: callerOf("admin"), commands, dryRun: true });

  expect([gains.count, gains.listed.length]).toEqual([300, 200]);
  expect(gains.listed.filter(({ principal }) => principal === "everyone")).toHaveLength(150);
});

test("finding the nodes to compare looks at no more of them for a large subtree than for a small one", async () => {
  async function lookups() {
    const command = move("/Staff/Files", "/Open");
    const commands = [{ command, definition: desk.rules.commands.get("MoveNode") }];
    const { trial } = await desk.writer.enqueue({ caller: callerOf("admin"), commands, dryRun: true });
    const get = vi.spyOn(desk.replica.site.nodes, "get");
    expect(touchedBy(trial).map(({ node }) => node.name)).toEqual(["Files"]);
    const count = get.mock.calls.length;
    get.mockRestore();
    return count;
  }
  await admin.change(folder("/Staff/Files"), page("/Staff/Files/First"));
  const few = await lookups();

  await admin.change(...times(500, (index) => page(`/Staff/Files/${index}`)));

  expect(await lookups()).toBe(few);
});
