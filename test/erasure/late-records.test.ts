import { expect, test } from "vitest";
import { openTestDesk } from "../support/desk.ts";

test("a record that is written after the eraser has looked does not outlive its owner", async () => {
  const desk = await openTestDesk({ logins: ["ann", "bob"] });
  const { records } = desk.vault;
  const [ann, bob] = ["ann", "bob"].map((login) => desk.replica.site.logins.get(login));
  const { position } = await desk.admin.change({ type: "EraseAccount", account: "ann" });
  await desk.eraser.reach(position, 60_000);

  for (const owner of [ann, bob]) {
    await records.put({ shelf: "late", key: `put ${owner}`, value: 1, owner });
    await records.swap({ shelf: "late", key: `swap ${owner}`, value: 1, owner }, undefined);
  }

  expect([(await records.ownedBy(ann)).length, (await records.ownedBy(bob)).length]).toEqual([0, 2]);
});
