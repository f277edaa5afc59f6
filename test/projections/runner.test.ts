import { expect, test } from "vitest";
import { BUILT_IN_EDITORS } from "../../editors/loader/built-in.ts";
import { Editors } from "../../editors/loader/editors.ts";
import { Views } from "../../projections/runner/views.ts";
import { folder } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";
import { eventually } from "../support/eventually.ts";
import { atEnd } from "../support/scratch.ts";

/** Counts events, which comes out wrong if any takes effect twice or not at all. */
function counter({ version = 1, step = 1, fails = () => false } = {}) {
  async function project(draft, events) {
    if (fails()) throw new Error("Out of order");
    const rows = draft.collection("count");
    await rows.load(["events"]);
    rows.put({ key: "events", count: (rows.get("events")?.count ?? 0) + step * events.length });
  }
  return { name: "counter", version, collections: { count: { key: "string" } }, project };
}

async function run(desk, view) {
  const views = new Views([view], { stream: desk.replica, store: desk.viewStore, vault: desk.vault });
  await views.start();
  atEnd(() => views.close());
  return views;
}

async function countIn(views, desk) {
  const wait = { position: desk.replica.head.position, patienceMs: 60_000 };
  return (await views.read("counter", wait, (rows) => rows.get("count", ["events"])))[0].count;
}

test("with two runners on one view, each event takes effect once", async () => {
  const desk = await openTestDesk();
  const runners = [await run(desk, counter()), await run(desk, counter())];

  for (let index = 0; index < 30; index += 1) {
    await desk.admin.change(folder(`/${index}`));
    expect(await Promise.all(runners.map((views) => countIn(views, desk)))).toEqual([6 + index, 6 + index]);
  }
});

test("a view whose version has changed rebuilds itself", async () => {
  const desk = await openTestDesk();
  const old = await run(desk, counter());
  expect(await countIn(old, desk)).toBe(5);

  expect(await countIn(await run(desk, counter({ version: 2, step: 10 })), desk)).toBe(50);
  await eventually(() => old.status()[0].state).toBe("failed");
});

test("a failing view stops alone and visibly, while commands go on, and then catches up", async () => {
  let isBroken = false;
  const extra = { appId: 300, kinds: [], projections: [counter({ fails: () => isBroken })] };
  const desk = await openTestDesk({ editors: new Editors([...BUILT_IN_EDITORS, extra]) });
  await countIn(desk.views, desk);
  isBroken = true;

  await desk.admin.change(folder("/Still"));

  await eventually(() => desk.views.status().filter(({ lag }) => lag > 0)).toEqual([
    { name: "counter", position: 5, lag: 1, state: "failed", error: "Out of order" },
  ]);
  await expect(countIn(desk.views, desk)).rejects.toMatchObject({ refusal: { code: "views-behind" } });
  isBroken = false;
  await eventually(() => desk.views.status().at(-1).state).toBe("live");
  expect(await countIn(desk.views, desk)).toBe(6);
});

test("a large change waits for a view that is far behind, and a small one goes past it", async () => {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const slow = { ...counter(), project: (_, events) => (events[0].position > 5 ? released : undefined) };
  const editors = new Editors([...BUILT_IN_EDITORS, { appId: 300, kinds: [], projections: [slow] }]);
  const desk = await openTestDesk({ editors });
  atEnd(() => release());
  await desk.views.reach({ position: desk.replica.head.position, patienceMs: 60_000 });
  const folders = (name, length) => Array.from({ length }, (_, index) => folder(`/${name} ${index}`));
  await desk.admin.change(...folders("Early", 10_000));
  const { position } = await desk.admin.change(folder("/One too many"));

  const large = desk.admin.change(...folders("Late", 100));
  const small = await desk.admin.change(folder("/Small"));
  release();

  expect([small.position, (await large).position]).toEqual([position + 1, position + 101]);
});

test("a rebuild does not switch over before it has all that the log held when it began", async () => {
  const desk = await openTestDesk();
  await desk.admin.change(...Array.from({ length: 2000 }, (_, index) => folder(`/${index}`)));
  await desk.admin.change(folder("/Slow"));
  let gate;
  const counting = counter();
  async function project(draft, events) {
    if (events[0].position > 2005) await gate?.promise;
    await counting.project(draft, events);
  }
  const views = await run(desk, { ...counting, project });
  expect(await countIn(views, desk)).toBe(2006);
  gate = {};
  gate.promise = new Promise((resolve) => Object.assign(gate, { open: resolve }));
  atEnd(() => gate.open());

  await views.rebuild(["counter"]);
  await eventually(() => views.status()[0].rebuilt ?? views.status()[0].position).toBe(2005);
  await views.rebuild([]);

  expect(views.status()).toEqual([
    { name: "counter", position: 2006, lag: 0, state: "rebuilding", rebuilt: 2005 },
  ]);
  gate.open();
  expect(await views.rebuilt()).toEqual([{ name: "counter", position: 2006, lag: 0, state: "live" }]);
});
