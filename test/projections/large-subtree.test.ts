import { expect, test } from "vitest";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { CORE_VIEWS } from "../../projections/core-views.ts";
import { RowDraft } from "../../projections/runner/view.ts";
import { folder, move, remove } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

test("moving and deleting a 50,000-node subtree is two events, which touch only its top", async () => {
  const desk = await openTestDesk();
  await desk.admin.change(folder("/Big"), folder("/Aside"));
  for (let shelf = 0; shelf < 10; shelf += 1) {
    await desk.admin.change(
      folder(`/Big/${shelf}`, { ref: "shelf" }),
      ...Array.from({ length: 4999 }, (_, index) => ({ ...folder(`/${index}`), parent: "$shelf" })),
    );
  }
  const wait = { position: desk.replica.head.position, patienceMs: 300_000 };
  await desk.views.reach(wait);

  await desk.admin.change(move("/Big", "/Aside"), remove("/Aside/Big"));

  const { events } = await desk.replica.batchAfter(wait.position);
  const rowsWritten = async (view) => {
    const draft = new RowDraft(await desk.reading(COMMAND_LINE, wait).view(view.name, async (rows) => rows));
    await view.project(draft, events, desk.vault);
    return [view.name, [...draft.writes.values()].reduce((sum, rows) => sum + rows.size, 0)];
  };
  expect(events.length).toBe(2);
  expect(Object.fromEntries(await Promise.all(CORE_VIEWS.map(rowsWritten)))).toEqual({
    catalog: 1,
    boards: 0,
    rooms: 0,
    history: 2,
    search: 0,
  });
}, 400_000);
