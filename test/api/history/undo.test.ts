import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import {
  board,
  delegate,
  folder,
  move,
  page,
  post,
  purge,
  remove,
  rename,
  room,
  say,
  set,
} from "../../support/commands.js";
import { RandomEditor, randomMoves, seeded } from "../../support/edits/random-edits.js";
import { startSite } from "../../support/site.ts";

let site;
let admin;
let first;
let second;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await admin.change(folder("/Area"), { type: "CreateGroup", name: "crew" });
  [first, second] = [
    await site.member("first", { "/Area": "sysop" }),
    await site.member("second", { "/Area": "sysop" }),
  ];
});

const undo = async (who, fields, dryRun) =>
  (await who.send("POST", "/changes", { json: { commands: [{ type: "Undo", ...fields }], dryRun } })).body;

test("X is moved out of A and A deleted: undoing the move alone is refused, naming the later change", async () => {
  await first.change(folder("/Area/A"), page("/Area/A/X"));
  const moved = await first.change(move("/Area/A/X", "/Area"));
  const deleted = await second.change(remove("/Area/A"));

  const refusal = await undo(first, { change: moved.change });

  expect([refusal.code, refusal.conflicts.map(({ laterChange }) => laterChange)]).toEqual([
    "conflict",
    [deleted.change],
  ]);
  expect(refusal.detail).toContain(`See change ${deleted.change}: Deleted A from /Area.`);
  expect((await first.node("/Area/X")).path).toBe("/Area/X");
});

test("of one sysop's 200 edits, five meet another's 20: the preview shows five conflicts, and the 20 stay", async () => {
  const paths = Array.from({ length: 100 }, (_, index) => `/Area/Shelf/${index}`);
  const { position } = await admin.change(
    folder("/Area/Shelf"),
    ...paths.map((path) => folder(path, { properties: { description: "original" } })),
  );
  for (const round of ["spoiled", "spoiled again"]) {
    await Promise.all(paths.map((path) => first.change(set(path, { description: round }))));
  }
  const theirs = (index) => (index < 5 ? { description: "mended" } : { category: "sorted" });
  for (const [index, path] of paths.slice(0, 20).entries()) await second.change(set(path, theirs(index)));
  const operator = { actor: "first", from: position + 1 };

  const [preview] = (await undo(second, operator, true)).results;
  expect([
    preview.reversalCount,
    preview.reversals.length,
    preview.conflicts.map(({ field }) => field),
  ]).toEqual([190, 190, Array(5).fill("properties.description")]);
  expect((await undo(second, operator)).code).toBe("conflict");
  await second.change({ type: "Undo", ...operator, skipConflicts: true });

  expect((await admin.children("/Area/Shelf")).map(({ properties }) => properties)).toEqual(
    paths.map((_, index) => ({ description: "original", ...(index < 20 && theirs(index)) })),
  );
});

test("an undo can be undone, and undoing twice does nothing", async () => {
  await first.change(page("/Area/Page", { body: "One" }));
  const { change } = await first.change(
    { type: "SetContent", node: "/Area/Page", body: "Two" },
    rename("/Area/Page", "Leaf"),
  );

  const undone = await undo(first, { change });
  expect(await first.get("/nodes/%2FArea%2FPage/content")).toBe("One");
  expect((await undo(first, { change })).change).toBeNull();

  await undo(first, { change: undone.change });
  expect(await first.get("/nodes/%2FArea%2FLeaf/content")).toBe("Two");
});

test("undoing a creation does not take along what others have put in it", async () => {
  const [made, opened] = [await first.change(board("/Area/Board")), await first.change(room("/Area/Room"))];
  const posted = await second.change(post("/Area/Board", "Mine"), say("/Area/Room", "Mine"));

  for (const { change } of [made, opened]) {
    expect((await undo(first, { change })).conflicts.map(({ laterChange }) => laterChange)).toEqual([
      posted.change,
    ]);
  }
});

test("an undo has only the caller's own rights", async () => {
  const granted = await admin.change(set("/Area/X", { goWord: "ex" }));
  const outside = await admin.change(folder("/Elsewhere"));
  const both = await admin.change(folder("/Area/Near"), folder("/Far"));

  expect((await undo(first, { change: granted.change })).code).toBe("forbidden");
  expect((await undo(first, { change: outside.change })).code).toBe("not-found");
  const refusal = await undo(first, { change: both.change });
  expect([refusal.code, JSON.stringify(refusal).includes("Far")]).toEqual(["forbidden", false]);
});

test("undoing a delegation takes the rights back", async () => {
  const { change } = await admin.change(delegate("/Elsewhere", "first", "sysop", { private: true }));

  await undo(admin, { change });

  const { level, token, private: isPrivate } = await first.node("/Elsewhere");
  expect([level, token, isPrivate]).toEqual(["user", null, false]);
});

test("a purge and an erasure cannot be undone, and say so", async () => {
  await site.member("leaver");
  await admin.change(remove("/Far"));

  for (const command of [purge("/Far"), { type: "EraseAccount", account: "leaver" }]) {
    const { code, detail } = await undo(admin, { change: (await admin.change(command)).change });
    expect([code, detail]).toEqual(["irreversible", expect.stringContaining("cannot be undone")]);
  }
});

test("the command line previews and undoes", async () => {
  const { change } = await first.change(rename("/Area/X", "Y"));

  expect((await site.sysop("undo", change, "--dry-run")).stdout).toBe(
    "Reverses: Renamed X to Y\n1 reversal and 0 conflicts. Nothing was written.\n",
  );
  const { position } = (await site.sysop("undo", change, "--json")).json;

  expect(
    (await first.ok("GET", "/nodes?path=/Area/X", { headers: { "Sysop-Position": position } })).name,
  ).toBe("X");
  expect([(await site.sysop("undo", "999999")).code, (await site.sysop("undo")).code]).toEqual([1, 2]);
});

test("undoing the newest change restores the tree before it", async () => {
  const own = await startSite();
  await own.admin.change({ type: "CreateGroup", name: "crew" });
  const sessions = { admin: own.admin, one: await own.member("one", { "/": "sysop" }) };
  const tree = async () =>
    (await own.admin.walk()).map(({ version, updatedAt, updatedBy, updatedByName, ...node }) => node);
  const editor = new RandomEditor(["one"], { forGood: false });
  let undone = 0;

  const property = fc.asyncProperty(randomMoves(200), async (moves) => {
    let before = await tree();
    for (const [index, move] of moves.entries()) {
      const made = await editor.send(sessions, move);
      if (!made) continue;
      if (index % 2 === 0) {
        const after = await tree();
        const { change } = await own.admin.change({ type: "Undo", change: made.change });
        expect([made.command, await tree()]).toEqual([made.command, before]);
        if (change) await own.admin.change({ type: "Undo", change });
        expect([made.command, await tree()]).toEqual([made.command, after]);
        undone += 1;
      }
      before = await tree();
    }
  });
  await fc.assert(property, seeded(5, 1));
  expect(undone).toBeGreaterThan(30);
});

test("undoing a delegation does not take away rights that were granted on its token since", async () => {
  await admin.change(folder("/Shared"));
  const { change } = await admin.change(delegate("/Shared", "first", "sysop", { private: true }));
  const later = await admin.change(delegate("/Shared", "second", "sysop"));

  expect((await undo(admin, { change })).conflicts.map(({ laterChange }) => laterChange)).toEqual([
    later.change,
  ]);
  await admin.change({ type: "Undo", change, skipConflicts: true });

  const { level, private: isPrivate } = await second.node("/Shared");
  expect([level, isPrivate, await first.outcomeOfGet("/nodes", { path: "/Shared" })]).toEqual([
    "sysop",
    true,
    "not-found",
  ]);
});

test.each([
  ["edited", (path) => set(`${path}/Room`, { description: "Theirs" })],
  ["chatted in", (path) => say(`${path}/Room`, "Theirs")],
  ["linked to", (path) => ({ type: "LinkNode", node: path, parent: "/Area", name: "A link" })],
])("undoing a restore does not bin what somebody else has %s since", async (what, theirs) => {
  const path = `/Area/${what}`;
  await first.change(folder(path), room(`${path}/Room`), remove(path));
  const { change } = await first.change({ type: "RestoreNode", node: path });
  const later = await second.change(theirs(path));
  await first.change(set(`${path}/Room`, { category: "Mine, on top" }));

  expect((await undo(first, { change })).conflicts.map(({ laterChange }) => laterChange)).toEqual([
    later.change,
  ]);
});

test("undoing a ban does not lift one that another administrator has imposed since", async () => {
  const other = await site.member("other-admin", { "/": "super" });
  await site.member("banned");
  const { change } = await admin.change({ type: "DisableAccount", account: "banned" });
  await other.change(
    { type: "EnableAccount", account: "banned" },
    { type: "DisableAccount", account: "banned" },
  );

  expect((await undo(admin, { change })).code).toBe("conflict");
});

test("undoing a mute that replaced another brings the earlier one back", async () => {
  await site.member("loud");
  const mute = (until) => ({ type: "Mute", room: "/Area/Noisy", account: "loud", until });
  const lift = { type: "Unmute", room: "/Area/Noisy", account: "loud" };
  await first.change(room("/Area/Noisy"), mute("2999-01-01T00:00:00.000Z"));
  const { change } = await first.change(mute(undefined));

  await first.change({ type: "Undo", change });

  const { events } = await first.ok("POST", "/changes", { json: { commands: [lift], dryRun: true } });
  expect(events.map(({ type, data }) => [type, data.until])).toEqual([
    ["Unmuted", "2999-01-01T00:00:00.000Z"],
  ]);
});

test("an undo that becomes a job still reports the conflicts that it left", async () => {
  const small = await startSite({ args: ["--limit", "changeEvents=10"] });
  const other = await small.member("other", { "/": "sysop" });
  const paths = Array.from({ length: 12 }, (_, index) => `/${index}`);
  for (const path of paths) await small.admin.change(folder(path));
  const from = (await other.change(rename(paths[0], "First"))).position + 1;
  for (const path of paths.slice(1)) await other.change(set(path, { category: "Theirs" }));
  await other.change(set("/First", { category: "Theirs" }));
  await small.admin.change(set("/First", { category: "Later" }));

  const { job } = await undo(small.admin, { actor: "other", from, skipConflicts: true });

  expect((await small.admin.finished(job)).report).toEqual({ reversalCount: 11, conflictCount: 1 });
});
