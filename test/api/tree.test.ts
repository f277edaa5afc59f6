import { beforeAll, expect, test } from "vitest";
import {
  board,
  copy,
  delegate,
  folder,
  link,
  move,
  page,
  purge,
  remove,
  rename,
  restore,
  room,
  set,
} from "../support/commands.js";
import { startSite } from "../support/site.ts";

let site;
let admin;

beforeAll(async () => {
  site = await startSite({ args: ["--limit", "changeEvents=50"] });
  admin = site.admin;
});

const folders = (...paths) => admin.change(...paths.map((path) => folder(path)));

test.each([
  ["moves", move, move],
  ["links", link, link],
  ["a move and a link", move, link],
])("of A under B and B under A, sent at once as %s, exactly one succeeds", async (name, first, second) => {
  const [, a, b] = (await folders(`/${name}`, `/${name}/A`, `/${name}/B`)).results.map(({ id }) => id);

  const outcomes = await Promise.all([admin.outcome(first(a, b)), admin.outcome(second(b, a))]);

  expect(outcomes.sort()).toEqual(["cycle", "ok"]);
});

test("a path escapes what a name holds, and goes through links", async () => {
  await admin.change(
    folder("/Paths"),
    { ...folder("/Paths/x"), name: "AC/DC [live]", ref: "band" },
    { ...page("/x"), parent: "$band", name: "Tour" },
  );
  await admin.change(link("/Paths/AC\\/DC \\[live]", "/Paths", { name: "Band" }));

  expect((await admin.node("/Paths/band/tour")).path).toBe("/Paths/AC\\/DC \\[live]/Tour");
  expect(await admin.names("/Paths/Band")).toEqual(["Tour"]);
});

test("a board in a folder is a junction, and shows in its own service's list too", async () => {
  await admin.change(
    folder("/Shapes"),
    board("/Shapes/Top"),
    board("/Shapes/Top/Sub"),
    room("/Shapes/Room"),
    link("/Shapes/Room", "/Shapes/Top"),
  );
  await admin.change(rename("/Shapes/Room", "Lobby"));

  expect((await admin.walk("/Shapes")).map(({ id, shape }) => [id.replace(/\d+$/, ""), shape])).toEqual([
    ["2-1-", "junction"],
    ["2-1-", "folder"],
    ["1-1-", "junction"],
    ["4-1-", "leaf"],
  ]);
  expect(await admin.all("/boards")).toEqual([await admin.node("/Shapes/Top")]);
  expect(await admin.all("/rooms")).toEqual([await admin.node("/Shapes/Lobby")]);
});

test("A and B dropped after C give C A B D, and one undo takes it back", async () => {
  await folders("/Order", ...[..."ABCD"].map((name) => `/Order/${name}`));

  const { change } = await admin.change(
    ...["A", "B"].map((name) => move(`/Order/${name}`, "/Order", { before: "/Order/D" })),
  );
  expect(await admin.names("/Order", { limit: 3 })).toEqual([..."CABD"]);

  await admin.change({ type: "Undo", change });
  expect(await admin.names("/Order")).toEqual([..."ABCD"]);
});

test("children can be filtered, and sought by offset", async () => {
  await admin.change(
    folder("/List"),
    folder("/List/one"),
    page("/List/two"),
    page("/List/three"),
    folder("/List/four"),
  );

  expect(await admin.names("/List", { kind: "page", limit: 1 })).toEqual(["two", "three"]);
  expect(await admin.names("/List", { name: "*O*" })).toEqual(["one", "two", "four"]);
  const { items, total, next } = await admin.get("/nodes/%2FList/children", { offset: 2, limit: 2 });
  expect([items.map(({ name }) => name), total, next]).toEqual([["three", "four"], 4, null]);
});

test("a restore brings all back to its place, less a go word taken meanwhile", async () => {
  await folders("/Trash", "/Trash/First", "/Trash/First/Inner", "/Trash/Second");
  const inner = (await admin.node("/Trash/First/Inner")).id;
  await admin.change(set(inner, { goWord: "prize" }));

  await admin.change(remove("/Trash/First"), set("/Trash/Second", { goWord: "PRIZE" }));
  expect(await admin.outcomeOfGet(`/nodes/${inner}`)).toBe("not-found");
  expect((await admin.all("/trash", { under: "/Trash" })).map(({ path }) => path)).toEqual(["/Trash/First"]);

  await admin.change(restore("/Trash/First"));
  expect(await admin.names("/Trash")).toEqual(["First", "Second"]);
  expect((await admin.node(inner)).properties).toEqual({});
  expect((await admin.get("/go/Prize")).path).toBe("/Trash/Second");
});

test("a copy shows in the views only once its change is accepted, and its private parts not to outsiders", async () => {
  const outsider = await site.member("outsider");
  await admin.change(
    folder("/Source"),
    board("/Source/Family", { dataSet: 2 }),
    link("/Source/Family", "/Source", { name: "Shortcut", before: "/Source/Family" }),
  );

  expect(await admin.outcome(copy("/Source", "/", { name: "Copy" }), folder("/Source"))).toBe("name-taken");
  expect(await admin.outcomeOfGet("/nodes", { path: "/Copy" })).toBe("not-found");
  await admin.change(copy("/Source", "/", { name: "Copy" }));

  const [shortcut, family] = await admin.walk("/Copy");
  const { token } = await admin.node("/Source/Family");
  expect([family.private, family.token, family.dataSet, shortcut.target]).toEqual([
    true,
    token,
    2,
    family.id,
  ]);
  expect(await outsider.names("/Copy")).toEqual([]);
});

test("a copy or purge too large for one change is a job, which can be run again and undone", async () => {
  await folders("/Big");
  for (const shelf of ["/Big/A", "/Big/B"]) {
    await folders(shelf, ...Array.from({ length: 40 }, (_, index) => `${shelf}/${index}`));
  }
  await admin.change(link("/Big/B/7", "/Big", { before: "/Big/A" }));
  const run = async (command) => {
    const { status, body } = await admin.send("POST", "/changes", { json: { commands: [command] } });
    expect(status).toBe(202);
    return admin.finished(body.job);
  };
  const paths = async (top) => (await admin.walk(top)).map(({ path }) => path.slice(top.length));
  const command = copy("/Big", "/", { name: "Bigger" });
  expect(await admin.outcome(command, folder("/Else"))).toBe("too-large");

  const job = await run(command);
  expect(await paths("/Bigger")).toEqual(await paths("/Big"));
  expect((await admin.node("/Bigger/7")).target).toBe((await admin.node("/Bigger/B/7")).id);
  expect([job.done, (await run(command)).done]).toEqual([84, 0]);

  const { id } = await admin.node("/Bigger");
  await admin.change({ type: "Undo", job: job.id });
  expect(
    (await admin.all("/trash")).filter(({ path }) => path?.includes("Bigger") ?? true).map((node) => node.id),
  ).toEqual([id]);
  expect((await run(purge(id))).done).toBe(84);
});

test("a node with links to it is deleted and the server killed: listings work, and verify is clean", async () => {
  const keeper = await site.member("keeper");
  const reader = await site.member("reader");
  await admin.change(
    folder("/Pointers"),
    page("/Target"),
    link("/Target", "/Pointers"),
    delegate("/Pointers", "keeper", "sysop"),
  );
  await admin.change(remove("/Target"));

  await site.restart({ signal: "SIGKILL" });

  expect(await reader.names("/Pointers")).toEqual([]);
  const [placeholder] = await keeper.children("/Pointers");
  expect([placeholder.name, placeholder.path, placeholder.target]).toEqual(["", null, null]);
  expect(await keeper.outcome({ type: "UnlinkNode", node: placeholder.id })).toBe("ok");
  expect((await site.sysop("verify", "--json")).json.findings).toEqual([]);
});
