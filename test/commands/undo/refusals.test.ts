import { beforeAll, expect, test } from "vitest";
import { Meanwhile } from "../../../commands/undo/later-work/meanwhile.ts";
import { delegate, folders, page, rename, setBody } from "../../support/commands.js";
import { openTestDesk } from "../../support/desk.ts";
import { refused } from "../../support/given.ts";

let desk;

beforeAll(async () => {
  desk = await openTestDesk({ logins: ["ann"], limits: { changeEvents: 6 } });
});

test.each([
  [{}, "invalid", "Give one of"],
  [{ change: 1, actor: "ann" }, "invalid", "Give one of"],
  [{ change: 1, from: 1 }, "invalid", 'with "actor" only'],
  [{ actor: "ann" }, "invalid", 'say "from" when'],
  [{ change: "first" }, "not-found", "no such change"],
  [{ change: 999 }, "not-found", "no such change"],
  [{ job: "No job" }, "not-found", "no such job"],
])("an undo of %j selects nothing", async (selection, code, why) => {
  expect(await desk.admin.submit({ type: "Undo", ...selection })).toEqual(refused(code, why));
});

test("an undo that meets later work says what it cannot take back", async () => {
  await desk.admin.change(page("/First"));
  const { change } = await desk.admin.change(rename("/First", "Second"));
  await desk.admin.change(rename("/Second", "Third"));

  expect(await desk.admin.submit({ type: "Undo", change })).toEqual(
    refused("conflict", 'Cannot undo "Renamed First to Second"'),
  );
});

test("an undo that is too large for one change cannot share it with another command", async () => {
  const { change: from } = await desk.admin.change(...folders("/A", "/B", "/C"));
  await desk.admin.change(...folders("/D", "/E", "/F", "/G"));

  const outcome = await desk.admin.submit({ type: "Undo", actor: "admin", from }, page("/Else"));

  expect(outcome).toEqual(refused("too-large", "undoes too much"));
});

test("an undo is refused if the writer no longer knows what happened since it was planned", async () => {
  const { events } = await desk.replica.batchAfter(0);
  const guard = new Meanwhile({ log: desk.replica }).guard(events[0]);

  expect(guard({ eventsAfter: () => undefined })).toEqual(refused("conflict", "Too much has changed"));
});

test("a node cannot be reverted to a version whose content has been erased", async () => {
  await desk.admin.change(delegate("/", "ann", "sysop"));
  const { position: at } = await desk.as("ann").change(page("/Page", { body: "Hers" }));
  await desk.admin.change(setBody("/Page", "His"));
  const { position } = await desk.admin.change({ type: "EraseAccount", account: "ann" });
  await desk.eraser.reach(position, 60_000);

  expect(await desk.admin.submit({ type: "RevertNode", node: "/Page", at })).toEqual(
    refused("irreversible", "has been erased"),
  );
});
