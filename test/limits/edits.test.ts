import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { partsOf, siteOf } from "../../commands/snapshots/encoding.ts";
import { Replica } from "../../commands/writer/replica.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { board, delegate, folder, post, remove, rename } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

const MOST = DEFAULT_LIMITS.editsPerMinute;
const edits = (node, count) =>
  Array.from({ length: count }, () => ({ type: "SetContent", node, body: `${Math.random()}` }));

let desk;
let ann;
let own;

beforeEach(async () => {
  desk = await openTestDesk({ logins: ["ann", "bob"] });
  ann = desk.as("ann");
  await desk.admin.change(board("/Talk"), folder("/Area"));
  own = (await ann.change(post("/Talk", "Hello"))).results[0].id;
});
afterEach(() => vi.useRealTimers());

test("a change with more edits than a minute allows is refused whole, and names the limit", async () => {
  const { position } = desk.replica.head;

  const refusal = await ann.submit(...edits(own, 1000));

  expect(refusal).toMatchObject({ code: "rate-limited", command: MOST, more: { limit: "editsPerMinute" } });
  expect(desk.replica.head.position).toBe(position);
});

test("new texts, new subjects, deletions and undos share one count, which is each member's own", async () => {
  const bobs = (await desk.as("bob").change(post("/Talk", "Hi"))).results[0].id;
  await ann.change(...edits(own, MOST - 1));
  const { change } = await ann.change(rename(own, "Last"));

  for (const command of [...edits(own, 1), rename(own, "More"), remove(own), { type: "Undo", change }]) {
    expect((await ann.submit(command)).more?.limit, command.type).toBe("editsPerMinute");
  }
  expect(await ann.outcome(post("/Talk", "Posts count apart"))).toBe("ok");
  expect(await desk.as("bob").outcome(remove(bobs))).toBe("ok");

  vi.setSystemTime(Date.now() + 61_000);
  expect(await ann.outcome(remove(own))).toBe("ok");
});

test("a host is not limited, and work in one's own area uses up nothing elsewhere", async () => {
  await desk.admin.change(board("/Area/Own"), delegate("/Area", "ann", "host"));
  const hosted = (await ann.change(post("/Area/Own", "Hello"))).results[0].id;

  await ann.change(...edits(hosted, 2 * MOST));

  expect(await ann.outcome(...edits(own, MOST))).toBe("ok");
});

test("another process, and a start from a snapshot, come to the same count", async () => {
  await ann.change(...edits(own, 7));
  const other = new Replica(desk.stores, desk.rules);
  await other.catchUp();
  const restarted = await siteOf(partsOf(desk.replica.site));

  for (const site of [other.site, restarted]) expect(site.edits.values()).toMatchObject([{ count: 7 }]);
});
