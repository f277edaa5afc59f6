import fc from "fast-check";
import { expect, test } from "vitest";
import {
  copy,
  folders,
  grant,
  move,
  page,
  remove,
  rename,
  revoke,
  set,
  setBody,
} from "../../support/commands.js";
import { approve, publish, serveNewsroom } from "./newsroom.js";

test.each([1, 2])(
  "what is published equals its last preview, or it is in conflict, and nobody gains a right (seed %i)",
  async (seed) => {
    const { admin, sam, sue, meg, max } = await serveNewsroom({ limits: { editsPerMinute: 10_000 } });
    const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 3000 });
    const pick = (items) => items[dice.pop() % items.length];
    const word = () => `w${dice.pop() % 12}`;
    await admin.change(
      ...folders("/News/A", "/News/B", "/News/C"),
      ...["A/P", "A/Q", "B/R"].map((path) => page(`/News/${path}`, { body: "a\nb\nc\nd\ne" })),
    );
    const top = (await admin.node("/News")).id;
    const counts = { published: 0, conflicts: 0 };
    const open = [];

    async function anyEdit() {
      const nodes = await admin.walk(top);
      const ofKind = (kind) => nodes.filter((node) => node.kind === kind).map(({ id }) => id);
      const [node, parent, text] = [pick(nodes)?.id, pick([top, ...ofKind("folder")]), pick(ofKind("page"))];
      const body = ["a", "b", "c", "d", "e"].with(dice.pop() % 5, word()).join("\n");
      return pick([
        { type: "CreateNode", parent, kind: "page", name: word(), body },
        rename(node, word()),
        move(node, parent),
        copy(node, parent, { name: word() }),
        set(node, { description: word() }),
        setBody(text, body),
        setBody(text, body),
        remove(text),
      ]);
    }

    async function picture(query) {
      const nodes = await admin.walk(top, query);
      return Promise.all(
        nodes.map(async ({ id, path, kind, properties }) => [
          path,
          properties,
          kind === "page" && (await admin.get(`/nodes/${id}/content`, query)),
        ]),
      );
    }

    for (let turn = 0; turn < 24; turn += 1) {
      const commands = [{ type: "Propose", title: "Plan", commands: [await anyEdit(), await anyEdit()] }];
      const { body } = await pick([sam, meg]).send("POST", "/changes", { json: { commands } });
      if (body.results) open.push(body.results[0].id);
      await max.outcome(await anyEdit());
      await admin.outcome(
        pick([
          revoke("/News", "sam"),
          grant("/News", "sam", "sysop"),
          revoke("/", "meg"),
          grant("/", "meg", "user"),
          grant("/", "meg", "user"),
        ]),
      );
      if (open.length < 3) continue;

      const proposal = open.shift();
      const [before, preview, from] = [await picture(), await picture({ proposal }), await admin.head()];
      const { conflicts } = await admin.get(`/proposals/${proposal}`);
      const outcome = await sue.outcome(approve(proposal), publish(proposal));

      expect([outcome, await picture()]).toEqual(
        conflicts.length > 0 ? ["conflict", before] : ["ok", preview],
      );
      expect(
        (await admin.events({ after: from })).filter(({ type }) => /Grant|Token|Member/.test(type)),
      ).toEqual([]);
      counts[outcome === "ok" ? "published" : "conflicts"] += 1;
    }
    expect(Math.min(counts.published, counts.conflicts)).toBeGreaterThan(1);
  },
);
