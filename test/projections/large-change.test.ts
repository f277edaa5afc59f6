import { beforeAll, expect, test } from "vitest";
import { checkViews } from "../../cli/verify/check-views.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { projectBatch } from "../../projections/runner/project-batch.ts";
import { search } from "../../projections/search/search.ts";
import { searchNodes } from "../../projections/search/search-nodes.ts";
import { openScratchViews } from "../../stores/open-stores.ts";
import { copy, folder, page } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";
import { atEnd, scratchFolder } from "../support/scratch.ts";

// Copies share their text, so one small change can name any amount of it.
const COPIES = 12;
let desk;

beforeAll(async () => {
  desk = await openTestDesk();
  const body = `${"-".repeat(1_000_000)} needle`;
  const copies = Array.from({ length: COPIES }, (_, n) => [folder(`/${n}`), copy("/Big", `/${n}`)]);
  await desk.admin.change(page("/Big", { body }), ...copies.flat());
});

test("search finds all of a change that names more text than is safe to hold", async () => {
  const reading = desk.reading(COMMAND_LINE, { patienceMs: 60_000 });

  expect((await searchNodes(reading, "needle", { limit: 99 })).items.length).toBe(COPIES + 1);
});

test("search takes such a change in parts, and a view that stands between them verifies", async () => {
  const { replica, vault } = desk;
  const views = openScratchViews(scratchFolder());
  atEnd(() => views.close());
  const { number } = await views.create(search);
  await views.promote("search", number);
  const rows = views.open(search, number);

  const { writes, end } = await projectBatch(search, rows, await replica.batchAfter(0), {
    stream: replica,
    vault,
  });
  await rows.commit(0, end, writes);

  const texts = [...writes.get("nodes").values()].filter(({ body }) => body).length;
  expect([texts > 0, texts <= 8]).toEqual([true, true]);
  expect(await checkViews({ ...desk.stores, views }, replica, [search], () => undefined)).toEqual([]);
});
