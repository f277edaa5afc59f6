import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isEmbedded } from "../../support/backend.ts";
import { folder, move, remove } from "../../support/commands.js";
import { makeEveryEvent } from "../../support/edits/every-event.js";
import { eventually } from "../../support/eventually.ts";
import { PASSWORD, startSite } from "../../support/site.ts";

let site;
let admin;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await makeEveryEvent(admin, PASSWORD);
});

const states = async () => [
  ...new Set(
    (await admin.get("/views")).items.map(({ state, lag }) =>
      lag > 0 && state === "live" ? "behind" : state,
    ),
  ),
];

function answers() {
  const lists = [
    "/boards",
    "/rooms",
    "/trash",
    "/audit",
    "/rooms/%2FClub%2FLobby/lines",
    "/boards/%2FClub%2FNews/threads",
  ];
  return Promise.all([
    admin.walk(),
    admin.walk("root", { at: 25 }),
    admin.all("/search", { q: "hello" }),
    ...lists.map((path) => admin.all(path)),
  ]);
}

if (isEmbedded) {
  test("after views.db is deleted, a restart gives the same answers", async () => {
    const before = await answers();

    await site.restart({ meanwhile: () => rmSync(join(site.stores.data, "views.db")) });

    expect(await answers()).toEqual(before);
  });
}

test("a rebuild from the command line, beside a running server, gives the same answers", async () => {
  const before = await answers();

  expect((await site.sysop("rebuild")).stdout).toMatch(/^Rebuilt catalog, boards, rooms, history, search/);

  expect(await answers()).toEqual(before);
  expect([
    (await site.sysop("rebuild", "search")).code,
    (await site.sysop("rebuild", "nothing")).code,
  ]).toEqual([0, 2]);
});

test("every edit acknowledged while a rebuild switches over is in the new view", async () => {
  await admin.change(
    folder("/Filler"),
    ...Array.from({ length: 1200 }, (_, index) => folder(`/Filler/${index}`)),
    folder("/During"),
  );
  const made = [];

  expect((await admin.send("POST", "/views/rebuild")).status).toBe(202);
  do {
    made.push(`Edit ${made.length}`);
    await admin.change(folder(`/During/${made.at(-1)}`));
    // Under load a query may be told to come back, but it is never given an old answer.
    await eventually(() => admin.outcomeOfGet("/nodes", { path: `/During/${made.at(-1)}` })).not.toBe(
      "views-behind",
    );
    expect(await admin.names("/During")).toEqual(made);
  } while ((await states()).includes("rebuilding"));

  expect(await admin.names("/During")).toEqual(made);
});

test("a rebuild that is killed leaves the live views whole, and is finished at the next start", async () => {
  await admin.change(move("/Filler", "/During"), remove("/During"));
  const before = await answers();
  const { items } = await admin.ok("POST", "/views/rebuild");
  expect(items.map(({ state }) => state)).toContain("rebuilding");

  await site.restart({ signal: "SIGKILL" });

  expect(await answers()).toEqual(before);
  await eventually(states).toEqual(["live"]);
  expect(await answers()).toEqual(before);
  expect((await site.sysop("verify", "--json")).json.findings).toEqual([]);
});

test("a position that the site has not reached answers views-behind", async () => {
  const { status, body } = await admin.send("GET", "/nodes/root", {
    headers: { "Sysop-Position": "999999" },
  });
  expect([status, body.code]).toEqual([503, "views-behind"]);
});
