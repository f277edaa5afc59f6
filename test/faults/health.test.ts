import { statfs } from "node:fs/promises";
import { expect, test, vi } from "vitest";
import { StuckViews } from "../../api/health/stuck-views.ts";
import { Unavailable } from "../../commands/ports/store-faults.ts";
import { SqliteViews } from "../../stores/sqlite/sqlite-views.ts";
import { folder } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";
import { eventually } from "../support/eventually.ts";
import { monitor } from "../support/monitor.ts";
import { scratchFolder } from "../support/scratch.ts";

vi.mock("node:fs/promises", async (original) => ({ ...(await original()), statfs: vi.fn() }));

const GIB = 2 ** 30;
const WELL = { status: "ok", position: expect.any(Number), stores: { log: "ok", vault: "ok", views: "ok" } };
const diskOf = (size, free) =>
  statfs.mockResolvedValue({ bsize: 4096, blocks: size / 4096, bavail: free / 4096 });

async function given() {
  diskOf(100 * GIB, 50 * GIB);
  const beforeCommit = new Map();
  const { open } = SqliteViews.prototype;
  const opening = vi.spyOn(SqliteViews.prototype, "open").mockImplementation(function (view, generation) {
    const rows = open.call(this, view, generation);
    const commit = async (...facts) => {
      await beforeCommit.get(view.name)?.();
      return rows.commit(...facts);
    };
    return { ...rows, commit };
  });
  const desk = { ...(await openTestDesk()), beforeCommit };
  opening.mockRestore();
  return { desk, ...(await monitor(desk, { data: scratchFolder() })) };
}

/** Has the catalog run `instead` before each commit, until what it returns is called. */
function spoilCatalog(desk, instead) {
  desk.beforeCommit.set("catalog", instead);
  return () => desk.beforeCommit.clear();
}

test("a view that fails is named with 200, without its error, until it runs again", async () => {
  const { desk, health, metrics } = await given();
  expect(await health()).toEqual([200, WELL]);
  const mend = spoilCatalog(desk, () => Promise.reject(new Error("A private word")));

  await desk.admin.change(folder("/Spoiled"));

  const warning = { code: "view-stuck", view: "catalog", detail: expect.not.stringContaining("private") };
  await eventually(health).toEqual([200, { ...WELL, warnings: [warning] }]);
  expect(await metrics()).toMatchObject({
    'sysop_view_stuck{view="catalog"}': 1,
    'sysop_view_stuck{view="rooms"}': 0,
  });
  mend();
  await eventually(health).toEqual([200, WELL]);
});

test("a view that hangs is named once it has stood still for half a minute", async () => {
  const { desk, health } = await given();
  let mend;
  const release = await new Promise((hanging) => {
    mend = spoilCatalog(desk, () => new Promise((resolve) => hanging(() => resolve())));
    void desk.admin.change(folder("/Spoiled"));
  });
  await eventually(() => desk.views.status().filter(({ lag }) => lag > 0).length).toBe(1);
  expect(await health()).toEqual([200, WELL]);

  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 30_000);
  const [status, { warnings }] = await health();
  for (const undo of [() => clock.mockRestore(), mend, release]) undo();

  expect([status, warnings]).toMatchObject([200, [{ code: "view-stuck", view: "catalog" }]]);
});

test.each([
  ["is idle, and then gets work", { position: 5, lag: 0 }, { position: 5, lag: 1 }, []],
  ["is far behind, but moves", { position: 5, lag: 9000 }, { position: 6, lag: 9900 }, []],
  [
    "moves, while its rebuild does not",
    { position: 5, lag: 0, rebuilt: 2 },
    { position: 6, lag: 0, rebuilt: 2 },
    ["a"],
  ],
])("a view that %s: only standing still with work to do counts", (_, first, later, stuck) => {
  const views = new StuckViews();
  views.look([{ name: "a", ...first }], 0);

  expect(views.look([{ name: "a", ...later }], 3_600_000)).toEqual(stuck);
});

test("a disk is nearly full below a tenth and 5 GiB, and only an administrator learns its figure", async () => {
  const { health, metrics } = await given();
  for (const [size, free] of [
    [4000 * GIB, 6 * GIB],
    [4 * GIB, GIB],
  ]) {
    diskOf(size, free);
    expect(await health()).toEqual([200, WELL]);
  }

  diskOf(20 * GIB, GIB);
  const warning = { code: "disk-nearly-full", detail: "The disk of the data folder is nearly full." };
  expect(await health()).toEqual([200, { ...WELL, warnings: [warning] }]);
  expect(await metrics()).toMatchObject({ sysop_disk_nearly_full: 1, sysop_disk_free_bytes: GIB });

  statfs.mockRejectedValue(new Error("ENOENT"));
  expect(await health()).toEqual([200, WELL]);
  expect(await metrics()).not.toHaveProperty("sysop_disk_free_bytes");
});

test.each([
  ["refuses", () => Promise.reject(new Unavailable("log", "a private address"))],
  ["hangs", () => new Promise(() => undefined)],
])("a log that %s is named by /health and /metrics, which still answer", async (_, head) => {
  const { desk, health, metrics } = await given();
  const spy = vi.spyOn(desk.log, "head").mockImplementation(head);

  const [answer, figures] = await Promise.all([health(), metrics()]);

  expect(answer).toEqual([
    503,
    { ...WELL, status: "unavailable", stores: { ...WELL.stores, log: "unavailable" } },
  ]);
  expect(figures).toMatchObject({ 'sysop_store_up{store="log"}': 0, 'sysop_store_up{store="vault"}': 1 });
  spy.mockRestore();
  expect(await health()).toEqual([200, WELL]);
});

test("guests who ask at one time cost the stores one round of questions", async () => {
  const { desk, health } = await given();
  const spy = vi.spyOn(desk.vault.records, "get").mockImplementation(() => new Promise(() => undefined));

  await Promise.all(Array.from({ length: 20 }, health));

  const rounds = spy.mock.calls.filter(([, key]) => key === "").length;
  spy.mockRestore();
  expect(rounds).toBeLessThan(5);
});
