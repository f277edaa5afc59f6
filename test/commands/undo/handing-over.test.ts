import { expect, test } from "vitest";
import { board, delegate, folder, move } from "../../support/commands.js";
import { openTestDesk } from "../../support/desk.ts";

test("an undo cannot carry the owner's board back to a friend's", async () => {
  const desk = await openTestDesk({ logins: ["sysop", "friend"] });
  const sysop = desk.as("sysop");
  await desk.admin.change(folder("/A"), board("/A/Owners"), delegate("/A", "sysop", "sysop"));
  await sysop.change(
    board("/A/Family", { dataSet: 2 }),
    board("/A/Family/Trap"),
    delegate("/A/Family/Trap", "friend", "manager"),
    move("/A/Family/Trap", "/A"),
  );
  await sysop.change(board("/A/Trap/Carrier"));
  const { change } = await sysop.change(move("/A/Trap/Carrier", "/A"));
  await sysop.change(move("/A/Owners", "/A/Carrier"));

  expect((await sysop.submit({ type: "Undo", change })).code).toBe("forbidden");
});
