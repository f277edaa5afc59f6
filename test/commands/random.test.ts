import fc from "fast-check";
import { expect, test } from "vitest";
import { Replica } from "../../commands/writer/replica.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { accessSnapshotOf, maskOn, maskUnder } from "../../domain/rights/access.ts";
import { brokenRules } from "../../domain/tree/invariants.ts";
import { openTestDesk } from "../support/desk.ts";
import { RandomEditor, randomMoves, seeded } from "../support/edits/random-edits.js";

const LOGINS = ["one", "two", "three"];

/** Every table and index of a site as plain data, less the groups that have become empty. */
function dump(site) {
  const rowsOf = (table) => Object.fromEntries(table.entries());
  const groupsOf = (index) =>
    index
      .groups()
      .map((group) => [group, rowsOf(index.in(group))])
      .filter(([, rows]) => Object.keys(rows).length > 0);
  return Object.fromEntries(
    Object.entries(site).map(([name, part]) => [
      name,
      part.groups === undefined ? rowsOf(part) : Object.fromEntries(groupsOf(part)),
    ]),
  );
}

test("random commands by random accounts break no rule, and replay to the same state and views", async () => {
  const accepted = new Set();
  const property = fc.asyncProperty(randomMoves(400), async (moves) => {
    const desk = await openTestDesk({ logins: LOGINS });
    const editor = new RandomEditor(LOGINS);
    await desk.admin.change(
      { type: "CreateGroup", name: "crew" },
      { type: "Grant", node: "/", account: "one", level: "sysop" },
    );

    for (let index = 0; index < moves.length; index += 2) {
      // Now and then two commands make one change, so that a refusal has something to take back.
      const [first, second] = moves.slice(index, index + 2).map((move) => editor.read(move));
      const changes = index % 10 === 0 ? [[first, second]] : [[first], [second]];
      for (const change of changes) {
        const [before, head] = [structuredClone(dump(desk.replica.site)), await desk.log.head()];
        const outcome = await desk.as(change[0].login).submit(...change.map(({ command }) => command));
        if (isRefusal(outcome)) {
          expect(await desk.log.head()).toBe(head);
          if (change.length > 1) expect(dump(desk.replica.site)).toEqual(before);
        } else if (outcome.change) {
          for (const [at, { command }] of change.entries()) editor.accepted(command, [outcome.results[at]]);
          accepted.add(change[0].command.type);
          expect(brokenRules(desk.replica.site)).toEqual([]);
        }
      }
    }

    const { site } = desk.replica;
    for (const account of site.accounts.keys()) {
      const asker = { site, caller: { account } };
      const nodes = site.nodes.values();
      expect(nodes.map((node) => maskOn(asker, node))).toEqual(
        nodes.map((node) => maskUnder(asker, accessSnapshotOf(site, node))),
      );
    }

    const replayed = new Replica(desk.stores, desk.rules);
    await replayed.catchUp();
    expect(dump(replayed.site)).toEqual(dump(desk.replica.site));
    await desk.views.reach({ position: desk.replica.head.position, patienceMs: 60_000 });
    expect((await desk.verify()).findings).toEqual([]);
  });

  await fc.assert(property, seeded(20_261_220, 4));
  expect(accepted.size).toBe(20);
});
