import { beforeEach, expect, test } from "vitest";
import { partsOf, siteOf } from "../../commands/snapshots/encoding.ts";
import { Replica } from "../../commands/writer/replica.ts";
import { DEFAULT_LIMITS } from "../../domain/limits.ts";
import { board, post, rename } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

const MOST = DEFAULT_LIMITS.editsPerMinute;
const edits = (node, count) =>
  Array.from({ length: count }, () => ({ type: "SetContent", node, body: `${Math.random()}` }));

let desk;
let ann;
let own;

beforeEach(async () => {
  desk = await openTestDesk({ logins: ["ann"] });
  ann = desk.as("ann");
  await desk.admin.change(board("/Talk"));
  own = (await ann.change(post("/Talk", "Hello"))).results[0].id;
});

test("the writer holds a member to the limit, and appends nothing past it", async () => {
  const { position } = desk.replica.head;

  expect((await ann.submit(...edits(own, MOST + 1))).code).toBe("rate-limited");
  expect(desk.replica.head.position).toBe(position);
});

test("an undo counts as an edit", async () => {
  await ann.change(...edits(own, MOST - 1));
  const { change } = await ann.change(rename(own, "Last"));

  expect((await ann.submit({ type: "Undo", change })).more?.limit).toBe("editsPerMinute");
});

test("another process, and a start from a snapshot, come to the same count", async () => {
  await ann.change(...edits(own, 7));
  const other = new Replica(desk.stores, desk.rules);
  await other.catchUp();
  const restarted = await siteOf(partsOf(desk.replica.site));

  for (const site of [other.site, restarted]) expect(site.edits.values()).toMatchObject([{ count: 7 }]);
});
