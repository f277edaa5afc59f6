import { beforeAll, describe, expect, test } from "vitest";
import { isAlive } from "../../../domain/tree/walk.ts";
import {
  board,
  delegate,
  folder,
  link,
  move,
  page,
  post,
  remove,
  rename,
  restore,
  room,
  say,
  set,
} from "../../support/commands.js";
import { openUndoDesk } from "./area.js";

let desk;
let areas = 0;
beforeAll(async () => {
  desk = await openUndoDesk();
});

/** A fresh area, and ways to name its nodes and to undo what `op` does from now on. */
async function area(on = desk) {
  const top = `/${++areas}`;
  const { results, position } = await on.admin.change(
    ...[folder(top), folder(`${top}/F`), page(`${top}/F/Page`), board(`${top}/Board`), board(`${top}/Other`)],
    ...[room(`${top}/Room`), say(`${top}/Room`, "Hello"), delegate(top, "bob", "user")],
  );
  const [, F, Page, Board, Other, Room] = results.map(({ id }) => id);
  return { top, F, Page, Board, Other, Room, ofOp: { actor: "op", from: position + 1 } };
}

const nodeOf = (id, on = desk) => on.replica.site.nodes.get(id);
const lives = (id, on = desk) => isAlive(on.replica.site, nodeOf(id, on));
const make = async (who, ...commands) => (await who.change(...commands)).results.at(-1).id;
const undo = (what) => desk.admin.change({ type: "Undo", ...what });
const blamed = async (what) => (await desk.preview(what)).conflicts.map(({ laterChange }) => laterChange);
const lock = (node) => ({ type: "LockNode", node, deep: true });
const mute = (Room, until) => ({ type: "Mute", room: Room, account: "dee", until });
const unmute = (Room) => ({ type: "Unmute", room: Room, account: "dee" });
const line = (type, Room) => ({ type, room: Room, line: 1 });
const mail = (to, fields) => ({
  type: "ImportMessage",
  board: to,
  subject: "S",
  body: "",
  author: "A",
  ...fields,
});
const member = (type) => ({ type, group: "crew", account: "dee" });
const SHORT = "2999-01-01T00:00:00.000Z";

describe("one run is enough", () => {
  test("for an operator who locked an area and then defaced it", async () => {
    const { F, Page, ofOp } = await area();
    for (const command of [lock(F), rename(Page, "Defaced"), remove(F)]) await desk.op.change(command);

    await undo(ofOp);

    expect([nodeOf(Page).name, lives(Page), nodeOf(F).lock]).toEqual(["Page", true, undefined]);
  });

  test("and what goes back to the trash is not left defaced behind a lock", async () => {
    const { F, Page, ofOp } = await area();
    await desk.ann.change(remove(F));
    for (const command of [restore(F), lock(Page), rename(Page, "Defaced")]) await desk.op.change(command);

    await undo(ofOp);

    expect([nodeOf(Page).name, lives(Page)]).toEqual(["Page", false]);
  });

  test("where an earlier event's reversal frees the name that a later one's needs", async () => {
    const { F, Page, Room, ofOp } = await area();
    await desk.op.change(move(Room, F), remove(Page));
    await desk.ann.change(rename(Room, "Page"));

    await undo(ofOp);

    expect(lives(Page)).toBe(true);
  });

  test("and a second finds neither reversals nor conflicts, even the operator's own", async () => {
    const { Page, Room, ofOp } = await area();
    await desk.op.change(
      rename(Page, "One"),
      rename(Page, "Two"),
      mute(Room),
      unmute(Room),
      say(Room, "Spam"),
    );

    await desk.op.change({ type: "Undo", ...ofOp });

    expect(await desk.preview(ofOp)).toMatchObject({ reversalCount: 0, conflictCount: 0 });
  });
});

describe("a decision that somebody else has made again is theirs", () => {
  test.each([
    ["a mute", ({ Room }) => [mute(Room, SHORT), mute(Room)]],
    ["a lifted mute", ({ Room }) => [[mute(Room), unmute(Room)], mute(Room, SHORT)]],
    [
      "a removed line",
      ({ Room }) => [line("RemoveLine", Room), line("RestoreLine", Room), line("RemoveLine", Room)],
    ],
    ["a name", ({ Page }) => [rename(Page, "A"), rename(Page, "B"), rename(Page, "A")]],
    ["a property", ({ Page }) => ["A", "B", "A"].map((description) => set(Page, { description }))],
    ["a grant", ({ top }) => ["host", "user", "host"].map((level) => delegate(top, "dee", level))],
    [
      "a private mark",
      ({ F }) =>
        [true, false, true].map((mark) => ({ type: "SetToken", node: F, token: null, private: mark })),
    ],
    ["a deletion", ({ Page }) => [remove(Page), restore(Page), remove(Page)]],
    ["a creation", ({ top }) => [page(`${top}/New`), remove(`${top}/New`), restore(`${top}/New`)]],
    ["a new node's name", ({ top }) => [page(`${top}/A`), rename(`${top}/A`, "B"), rename(`${top}/B`, "A")]],
    ["a membership", () => [member("AddMember"), member("RemoveMember"), member("AddMember")]],
    [
      "a node type",
      () => [
        { type: "DefineNodeType", name: "T" },
        { type: "DefineNodeType", name: "T", properties: [{ name: "p", type: "Long" }] },
      ],
    ],
  ])("%s", async (_, commandsIn) => {
    const [first, ...theirs] = commandsIn(await area());
    const { change } = await desk.op.change(...[first].flat());
    const later = await desk.ann.change(...theirs);

    expect(await blamed({ change })).toEqual([later.change]);
    expect((await desk.admin.change({ type: "Undo", change, skipConflicts: true })).change).toBeNull();
  });

  test("but another member's mute, or another line, is no obstacle", async () => {
    const { Room } = await area();
    const { change } = await desk.op.change(mute(Room), line("RemoveLine", Room));
    await desk.admin.change({ type: "CreateAccount", login: "eve", password: "a long password" });
    await desk.ann.change({ ...mute(Room), account: "eve" }, say(Room, "Two"), {
      ...line("RemoveLine", Room),
      line: 2,
    });

    expect(await desk.preview({ change })).toMatchObject({ reversalCount: 2, conflictCount: 0 });
  });

  test("nor is a decision that has been undone, until that is undone in turn", async () => {
    const { Page, Room, ofOp } = await area();
    await desk.op.change(rename(Page, "One"), mute(Room, SHORT));
    const { change } = await desk.ann.change(rename(Page, "Two"), mute(Room));

    const undone = await undo({ change });
    expect(await desk.preview(ofOp)).toMatchObject({ reversalCount: 2, conflictCount: 0 });
    await undo({ change: undone.change });
    expect(await blamed(ofOp)).toEqual([change, change]);
  });

  test("and another's lock, taken after the operator's was broken, stays", async () => {
    const { F, ofOp } = await area();
    await desk.op.change(lock(F));
    await desk.ann.change({ type: "UnlockNode", node: F }, lock(F));

    expect((await undo(ofOp)).change).toBeNull();
  });
});

describe("what others have answered stays", () => {
  test.each([
    ["a post", (to) => post(to, "Spam")],
    ["an imported message", mail],
  ])("%s, until the answer is gone", async (_, command) => {
    const { Board, ofOp } = await area();
    const first = await make(desk.op, command(Board));
    const { change, results } = await desk.ann.change(post(Board, "Re", "", { replyTo: first }));

    expect(await blamed(ofOp)).toEqual([change]);
    await desk.ann.change(remove(results[0].id));
    expect(await blamed(ofOp)).toEqual([]);
  });

  test("with the messages above it, while the rest of the import goes", async () => {
    const { Board, ofOp } = await area();
    const { results } = await desk.op.change(
      ...[
        mail(Board, { ref: "a" }),
        mail(Board, { ref: "b", replyTo: "$a" }),
        mail(Board, { replyTo: "$b" }),
      ],
      mail(Board, { replyTo: "$a" }),
    );
    await desk.ann.change(post(Board, "Re", "", { replyTo: results[2].id }));

    await undo({ ...ofOp, skipConflicts: true });

    expect(results.map(({ id }) => lives(id))).toEqual([true, true, true, false]);
  });

  test("on the board where they answered it", async () => {
    const { Board, Other, ofOp } = await area();
    const first = await make(desk.op, post(Board, "Spam"));
    await desk.op.change(move(first, Other));
    await desk.ann.change(post(Other, "Re", "", { replyTo: first }));

    await undo({ ...ofOp, skipConflicts: true });

    expect([lives(first), nodeOf(first).parent]).toEqual([true, Other]);
  });

  test("but closing and pinning a thread are no reason to keep it, nor the poster's own replies", async () => {
    const { Board, ofOp } = await area();
    const first = await make(desk.op, post(Board, "Spam"));
    await desk.op.change(post(Board, "More", "", { replyTo: first }));
    await desk.ann.change(set(first, { closed: true, pinned: true }));

    await undo(ofOp);

    expect(lives(first)).toBe(false);
  });
});

describe("undoing a restore takes nothing else to the trash", () => {
  test.each([
    ["what its restorer moved in", ({ F, Room }) => [move(Room, F)], () => []],
    ["what a link leads to, further down", () => [], ({ top, Page }) => [link(Page, top)]],
  ])("not %s", async (_, own, theirs) => {
    const nodes = await area();
    const { change } = await desk.ann.change(remove(nodes.F)).then(() => desk.op.change(restore(nodes.F)));
    const later = await (own(nodes).length > 0 ? desk.op : desk.ann).change(...own(nodes), ...theirs(nodes));

    expect(await blamed({ change })).toEqual([later.change]);
  });

  test("nor what was moved out, worked on there, and is moved back by the same undo", async () => {
    const { top, F, Page, ofOp } = await area();
    await desk.ann.change(remove(F));
    await desk.op.change(restore(F), move(Page, top));
    const { change } = await desk.ann.change(set(Page, { description: "Theirs" }));

    expect(await blamed(ofOp)).toEqual([change]);
  });
});

describe("work that arrives between the plan and the write stops the undo", () => {
  test.each([
    [
      "a reply",
      ({ Board }) => [post(Board, "Spam")],
      (id, { Board }) => post(Board, "Re", "", { replyTo: id }),
    ],
    ["a child", ({ top }) => [folder(`${top}/New`)], (_, { top }) => page(`${top}/New/Theirs`)],
    [
      "an edit further down",
      ({ top }) => [folder(`${top}/New`), page(`${top}/New/P`)],
      (id) => rename(id, "Q"),
    ],
    ["a link", ({ top }) => [folder(`${top}/New`), page(`${top}/New/P`)], (id, { top }) => link(id, top)],
    ["a chat line", ({ top }) => [room(`${top}/New`)], (id) => say(id, "Mine")],
    ["a mute", ({ Room }) => [mute(Room, SHORT)], (_, { Room }) => mute(Room)],
    ["a grant", ({ top }) => [delegate(top, "dee", "host")], (_, { top }) => delegate(top, "dee", "sysop")],
    [
      "a grant on a new token",
      ({ F }) => [delegate(F, "dee", "host")],
      (_, { F }) => delegate(F, "bob", "host"),
    ],
    ["a lock", ({ F }) => [lock(F)], (_, { F }) => [{ type: "UnlockNode", node: F }, lock(F)]],
  ])("%s", async (_, own, theirs) => {
    const nodes = await area();
    const id = await make(desk.op, ...own(nodes));
    let last;
    desk.beforeNextWrite(async () => {
      last = await desk.ann.change(...[theirs(id, nodes)].flat());
    });

    const { code } = await desk.admin.submit({ type: "Undo", ...nodes.ofOp, skipConflicts: true });

    expect([code, await desk.log.head()]).toEqual(["conflict", last.position]);
  });

  test("but not work that has nothing to do with it", async () => {
    const { Board, Room, ofOp } = await area();
    const first = await make(desk.op, mute(Room), post(Board, "Spam"));
    desk.beforeNextWrite(() => desk.ann.change(post(Board, "Other"), say(Room, "Hello")));

    await undo(ofOp);

    expect(lives(first)).toBe(false);
  });

  test("in a job, between two of its parts, and the next run finishes the rest", async () => {
    const small = await openUndoDesk({ limits: { changeEvents: 12 } });
    const { Board, ofOp } = await area(small);
    const ids = [];
    for (let count = 0; count < 20; count += 1) ids.push(await make(small.op, post(Board, "Spam")));
    const command = { type: "Undo", ...ofOp, skipConflicts: true };
    small.beforeNextWrite(() => small.ann.change(post(Board, "Re", "", { replyTo: ids[0] })), 2);

    const { state, refusal } = await (await small.admin.change(command)).job.finished;
    expect([state, refusal.code, lives(ids.at(-1), small)]).toEqual(["failed", "conflict", false]);
    await (await small.admin.change(command)).job?.finished;

    expect(ids.filter((id) => lives(id, small))).toEqual([ids[0]]);
  });
});
