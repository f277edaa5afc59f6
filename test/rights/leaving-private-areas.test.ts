import { beforeEach, expect, test } from "vitest";
import { partsOf, siteOf } from "../../commands/snapshots/encoding.ts";
import { Replica } from "../../commands/writer/replica.ts";
import { holds } from "../../domain/rights/access.ts";
import { delegate, folder, move, page, purge, remove, rename, restore } from "../support/commands.js";
import { serveAccounts } from "./accounts.ts";

let desk;
let admin;
let insider;
let outsider;
let secret;
let written;
let deleted;

beforeEach(async () => {
  const limits = { changeEvents: 20 };
  ({ desk, admin, insider, outsider } = await serveAccounts(["insider", "outsider"], { limits }));
  await admin.change(
    ...["/Out", "/Club", "/Club/Box", "/Club/Box/Deep"].map((path) => folder(path)),
    delegate("/Club", "insider", "sysop", { private: true }),
    delegate("/Out", "outsider", "manager"),
  );
  written = await insider.change(page("/Club/Box/Deep/wombat", { body: "wombat" }));
  secret = written.results[0].id;
  deleted = await insider.change(remove(secret));
});

async function expectHiddenFromOutsider() {
  const seen = [
    await outsider.all("/trash"),
    await outsider.all("/audit"),
    await outsider.events(),
    await outsider.all("/search", { q: "wombat" }),
    await outsider.get("/exports", { node: "/Out", format: "json" }),
    await outsider.all("/nodes/%2FOut/compare", { from: written.position }),
  ];
  expect(JSON.stringify(seen)).not.toContain("wombat");
  expect([
    await outsider.outcome(restore(secret)),
    await outsider.outcome(restore(secret, { parent: "/Out" })),
    await outsider.outcome(purge(secret)),
    await outsider.outcome({ type: "Undo", change: deleted.change }),
    await outsider.outcomeOfGet("/audit", { node: secret }),
    await outsider.outcomeOfGet(`/nodes/${secret}/content`, { at: written.position }),
  ]).toEqual(Array(6).fill("not-found"));
}

test.each([
  ["moved out", [move("/Club/Box", "/Out")]],
  ["restored to a place outside", [remove("/Club/Box"), restore("/Club/Box", { parent: "/Out" })]],
  ["moved out with a token", [delegate("/Club/Box", "insider", "user"), move("/Club/Box", "/Out")]],
])("what was deleted in a private area stays hidden when its folder is %s", async (_, commands) => {
  await admin.change(...commands);

  await expectHiddenFromOutsider();
  await outsider.change(remove("/Out/Box"), restore("/Out/Box"), move("/Out/Box/Deep", "/Out"));
  await expectHiddenFromOutsider();
});

test("it stays in the area's trash, and only a manager there can bring it out", async () => {
  await admin.change(move("/Club/Box", "/Out"), delegate("/Out", "insider", "sysop"));

  expect((await insider.all("/trash")).map(({ id }) => id)).toEqual([secret]);
  expect(await insider.outcome(restore(secret))).toBe("forbidden");
  await insider.change(restore(secret, { parent: "/Club" }), move(secret, "/Club", { before: secret }));
  await admin.change(move(secret, "/Out/Box"), remove(secret));
  expect((await outsider.all("/trash")).map(({ id }) => id)).toEqual([secret]);
});

test("once the move is undone, the area's sysop restores it as before", async () => {
  const { change } = await admin.change(move("/Club/Box", "/Out"));
  await admin.change({ type: "Undo", change });

  expect(await insider.outcome(restore(secret))).toBe("ok");
});

test("the folder can be purged, also as a job, without naming what is hidden in it", async () => {
  await admin.change(move("/Club/Box", "/Out"));
  await outsider.change(...Array.from({ length: 20 }, (_, index) => page(`/Out/Box/${index}`)));
  await outsider.change(remove("/Out/Box"));

  await outsider.finished((await outsider.change(purge("/Out/Box"))).job);

  expect(await admin.all("/trash")).toEqual([]);
  await expectHiddenFromOutsider();
});

test("the log alone says so, and a snapshot keeps it", async () => {
  await admin.change(move("/Club/Box", "/Out"));
  const replayed = new Replica(desk, desk.rules);
  await replayed.catchUp();
  const restored = await siteOf(JSON.parse(JSON.stringify([...partsOf(replayed.site)])));

  for (const site of [replayed.site, restored]) {
    const sees = ({ id }) => holds({ site, caller: { account: id } }, "viewer", site.nodes.get(secret));
    expect([sees(insider), sees(outsider)]).toEqual([true, false]);
    expect([...site.origins.in(2).entries()]).toEqual([...desk.replica.site.origins.in(2).entries()]);
  }
});

test("a token that was named after its node goes by the node's present name", async () => {
  await admin.change(folder("/Club/wombat"), delegate("/Club/wombat", "outsider", "viewer"));
  const token = await admin.make({ type: "CreateToken", name: "Editors" });
  await admin.change(rename("/Club/wombat", "News"), move("/Club/News", "/Out"), folder("/Out/Desk"));
  await admin.change({ type: "SetToken", node: "/Out/Desk", token });

  const { because } = await outsider.get("/nodes/%2FOut%2FNews/rights");
  const tokens = await outsider.all("/tokens");

  expect(because.map(({ tokenName }) => tokenName)).toEqual(["Out", "Site", "News"]);
  expect(tokens.map(({ name }) => name)).toEqual(["Out", "News", "Editors"]);
  expect(JSON.stringify([tokens, await outsider.get("/nodes/%2FOut%2FNews/access")])).not.toContain("wombat");
});
