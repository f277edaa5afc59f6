import fc from "fast-check";
import { expect, test } from "vitest";
import { isRefusal } from "../../domain/refusal.ts";
import { holds, principalsOf } from "../../domain/rights/access.ts";
import { isAlive, lineage } from "../../domain/tree/walk.ts";
import { copy, folder, move, remove, restore } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";

const LOGINS = ["ann", "bob", "cy"];
const WHO = [
  ...LOGINS.map((account) => ({ account })),
  ...["crew", "members", "everyone"].map((group) => ({ group })),
];
const LEVELS = ["viewer", "observer", "sysop", "manager"];

/** Each makes a command from a function that picks one item of a list. */
const MAKERS = [
  (pick, nodes) => move(pick(nodes).id, pick(nodes).id),
  (pick, nodes) => move(pick(nodes).id, pick(nodes).id),
  (pick, nodes, step) => nodes.length < 30 && copy(pick(nodes).id, pick(nodes).id, { name: `Copy ${step}` }),
  (pick, nodes) => remove(pick(nodes).id),
  (pick, nodes) => restore(pick(nodes.filter(({ status }) => status === "deleted"))?.id ?? "root"),
  (pick, nodes) => ({ type: "Delegate", node: pick(nodes.slice(1)).id, ...pick(WHO), level: pick(LEVELS) }),
  (pick, nodes) => ({
    type: "SetToken",
    node: pick(nodes.slice(1)).id,
    token: pick(nodes.slice(1)).token ?? null,
    private: pick([true, true, false]),
  }),
  (pick) => ({ type: pick(["AddMember", "RemoveMember"]), group: "crew", account: pick(LOGINS) }),
];

test.each([1, 2, 3])(
  "whoever comes to read a node was named by the dry run, and nobody else was (seed %i)",
  async (seed) => {
    const desk = await openTestDesk({ logins: LOGINS });
    const { site } = desk.replica;
    const paths = ["/a", "/a/b", "/a/b/c", "/d", "/d/e", "/d/e/f", "/g", "/g/h"];
    await desk.admin.change({ type: "CreateGroup", name: "crew" }, ...paths.map((path) => folder(path)));
    await desk.admin.change({ type: "Revoke", token: site.nodes.values()[0].token, group: "members" });
    const numbers = fc.sample(fc.nat(), { seed, numRuns: 2000, unbiased: true });
    const pick = (list) => list[numbers.pop() % list.length];
    const askers = [null, ...LOGINS.map((login) => site.logins.get(login))].map((account) => ({
      site,
      caller: { account },
    }));
    const sightOf = (asker, node) =>
      ["viewer", "observer"].filter((level) => holds(asker, level, node)).length;
    /** What each could see of each node when it was last outside the trash. */
    const lastSight = new Map();
    const key = (asker, id) => `${asker.caller.account} ${id}`;
    let widenings = 0;

    for (let step = 0; step < 150; step += 1) {
      const nodes = site.nodes.values();
      for (const node of nodes.filter((one) => isAlive(site, one))) {
        for (const asker of askers) lastSight.set(key(asker, node.id), sightOf(asker, node));
      }
      const command = pick(MAKERS)(pick, nodes, step);
      const dry =
        command &&
        (await desk.changes.submit({ caller: { account: "1" }, commands: [command], dryRun: true }));
      if (!dry || isRefusal(dry)) continue;
      await desk.admin.change(command);
      const gains = dry.gains?.listed ?? [];
      const originOf = (node) => (nodes.some(({ id }) => id === node.id) ? node.id : node.copyOf);

      for (const asker of askers) {
        const theirs = gains.filter(({ principal }) => principalsOf(asker).includes(principal));
        const alive = site.nodes.values().filter((node) => isAlive(site, node));
        const gained = alive.filter(
          (node) => sightOf(asker, node) > lastSight.get(key(asker, originOf(node))),
        );
        const isTold = (node) => {
          const line = lineage(site, node);
          const area = line.slice(0, line.findIndex((one) => one.private) + 1 || undefined);
          return theirs.some((gain) => area.map(originOf).includes(gain.node));
        };
        expect(
          gained.filter((node) => !isTold(node)),
          JSON.stringify(command),
        ).toEqual([]);
        // A group may gain though its members of today could read already, so only the others are held to it.
        const named = gains.filter(({ principal }) => principal === (asker.caller.account ?? "everyone"));
        expect(gained.map(originOf), JSON.stringify(command)).toEqual(
          expect.arrayContaining(named.map(({ node }) => node)),
        );
        widenings += gained.length;
      }
    }
    expect(widenings).toBeGreaterThan(20);
  },
);
