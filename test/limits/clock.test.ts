import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { storeUpload } from "../../commands/content.ts";
import { sweep } from "../../commands/erasure/sweep.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { listTrash } from "../../projections/catalog.ts";
import { activityOf } from "../../projections/history/activity.ts";
import { boundsOf } from "../../projections/history/find-events.ts";
import { board, delegate, folder, link, page, post, remove, restore } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const START = Date.parse("2030-06-01T12:00:00Z");

let desk;
let admin;

const iso = (offset) => new Date(START + offset).toISOString();
const setClock = (offset) => vi.setSystemTime(START + offset);
const reading = () => desk.reading(COMMAND_LINE);
const positionAt = async (offset) => (await boundsOf(reading(), { to: iso(offset) })).to;

/** Makes a change while the clock shows this time, and gives its position. */
async function writeAt(offset, who = admin) {
  setClock(offset);
  return (await who.change(folder(`/${desk.replica.head.position}`))).position;
}

beforeEach(async () => {
  setClock(0);
  desk = await openTestDesk({ logins: ["ann", "bob"] });
  ({ admin } = desk);
  await admin.change(board("/Talk"), page("/Page"), delegate("/", "bob", "sysop"));
});
afterEach(() => vi.useRealTimers());

test("after a write that was dated a day ahead, later changes bear true times", async () => {
  await writeAt(DAY);
  const first = await writeAt(MINUTE);
  await writeAt(2 * MINUTE);

  const { events } = await desk.replica.batchAfter(first - 1);

  expect(events.map(({ at }) => at)).toEqual([iso(MINUTE), iso(2 * MINUTE)]);
});

test("a clock that is only a moment behind another process's does not turn time back", async () => {
  await writeAt(1000);
  await writeAt(500);

  expect(desk.replica.at).toBe(iso(1000));
});

test("a moment by time is not misled by writes that were dated ahead", async () => {
  const before = await writeAt(MINUTE);
  for (let count = 0; count < 20; count += 1) await writeAt(DAY + count);
  expect(await positionAt(2 * MINUTE)).toBe(before);
  const [first, second] = [await writeAt(3 * MINUTE), await writeAt(5 * MINUTE)];

  const found = await Promise.all([-1, 2, 4, 6].map((minutes) => positionAt(minutes * MINUTE)));

  expect(found).toEqual([0, before, first, second]);
  const last = await writeAt(3 * DAY);
  expect([await positionAt(4 * MINUTE), await positionAt(2 * DAY), await positionAt(4 * DAY)]).toEqual([
    first,
    second,
    last,
  ]);
});

test.each([
  ["five minutes", 5 * MINUTE + 1],
  ["years", -10_000 * DAY],
])("nor is it by a write that was dated %s back", async (_, wrong) => {
  const positions = [];
  for (let minutes = 1; minutes <= 10; minutes += 1) positions.push(await writeAt(minutes * MINUTE));
  await writeAt(wrong);
  positions.push(await writeAt(11 * MINUTE));

  const found = await Promise.all([2, 7, 9, 11].map((minutes) => positionAt(minutes * MINUTE)));

  expect(found).toEqual([positions[1], positions[6], positions[8], positions[10]]);
});

test("undoing what somebody did in a period takes just that, and the chart loses no change", async () => {
  const bob = desk.as("bob");
  const kept = await writeAt(MINUTE, bob);
  for (let count = 0; count < 20; count += 1) await writeAt(DAY);
  await writeAt(3 * MINUTE, bob);
  await writeAt(5 * MINUTE, bob);

  const { results } = await admin.change({
    type: "Undo",
    actor: "bob",
    from: iso(2 * MINUTE),
    to: iso(4 * MINUTE),
  });

  expect(results[0].reversalCount).toBe(1);
  const { items } = await activityOf(reading(), { from: kept }, 60);
  expect(items.reduce((sum, { changes }) => sum + changes, 0)).toBe(24);
});

test("an idempotency key outlasts a leap of the clock, and still ends after its 25 hours", async () => {
  const caller = { account: desk.replica.site.logins.get("ann") };
  const send = () =>
    desk.changes.submit({ caller, commands: [post("/Talk", "Once")], idempotencyKey: "key" });
  const { change } = await send();
  await writeAt(2 * DAY);

  setClock(MINUTE);
  expect((await send()).change).toBe(change);
  setClock(26 * 60 * MINUTE);
  expect((await send()).change).not.toBe(change);
});

test("the trash is in the order of the deletions, whatever times they bear", async () => {
  setClock(DAY);
  await admin.change(remove("/Talk"));
  setClock(MINUTE);
  await admin.change(remove("/Page"));

  const { items } = await listTrash(reading(), { limit: 10 });

  expect(items.map(({ name }) => name)).toEqual(["Page", "Talk"]);
});

test("the sweep finds unused uploads behind content that was dated ahead and erased", async () => {
  const { vault } = desk;
  const tools = {
    ...desk,
    history: { usesOf: async function* () {} },
    limits: DEFAULT_LIMITS,
    signal: new AbortController().signal,
  };
  const upload = async () =>
    (await storeUpload(tools, { author: "2", mediaType: "text/plain" }, [Buffer.from("Unused")])).id;
  setClock(30 * DAY);
  await vault.erase([await upload()]);
  setClock(3 * DAY);
  await sweep(tools);
  const unused = await upload();

  setClock(6 * DAY);
  await sweep(tools);

  expect((await vault.describe([unused])).size).toBe(0);
});

test("a link that was made after a restore stands in the way of undoing it, whatever times they bear", async () => {
  const node = (await admin.change(page("/Old"), remove("/Old"), folder("/Links"))).results[0].id;
  setClock(DAY);
  const { change } = await admin.change(restore(node));
  setClock(MINUTE);
  await desk.as("bob").change(link(node, "/Links"));

  expect((await admin.submit({ type: "Undo", change })).code).toBe("conflict");
});
