import { beforeAll, expect, test } from "vitest";
import { checkpointOf, saved, tlog } from "../proof/signed-log.js";
import { board, makePrivate, post, rename, set } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { startSite } from "../support/site.ts";

let site;
let ann;
let key;
let message;
beforeAll(async () => {
  site = await startSite();
  await site.admin.change(board("/Talk"), board("/Staff"), makePrivate("/Staff"));
  ann = await site.member("ann", { "/Talk": "user" });
  message = await ann.make(post("/Talk", "My idea", "I said it \u001b[1mfirst"));
  key = await (await tlog(site, "key")).text();
});

const check = (receipt, withKey = key) => runSysop({}, ["receipt", saved(receipt), "--key", saved(withKey)]);

test("a member's receipt proves their own words, offline", async () => {
  const { code, stdout } = await check(await ann.get("/receipts", { node: message }));

  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(new RegExp(`account ${ann.id}: NodeCreated.*My idea.*is sound`, "s")),
  ]);
  expect(stdout).not.toContain("\u001b");
});

test.each([
  ["another text", (text) => text.replace("My idea", "My lies")],
  ["another time", (text) => text.replace(/\\"at\\":\\"2/, '\\"at\\":\\"1')],
  ["another position", (text) => text.replace(/"position":(\d+)/, (_, at) => `"position":${at - 1}`)],
  ["another tree", (text) => text.replace(/\\n(\d+)\\n/, "\\n9$1\\n")],
  ["no events", (text) => JSON.stringify({ ...JSON.parse(text), events: [] })],
  ["its end cut off", (text) => text.slice(0, -9)],
])("a receipt with %s is refused in a sentence", async (_, forge) => {
  const forged = forge(JSON.stringify(await ann.get("/receipts", { node: message })));

  expect(await check(forged)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/^sysop: [^\n]+\n$/),
  });
});

test("a receipt holds only what its reader may read, and no salt for the rest", async () => {
  const commands = [
    set("/Talk", { notes: "marker" }),
    rename("/Staff", "marker"),
    post("/Talk", "marker", "marker"),
  ];
  const { change } = await site.admin.ok("POST", "/changes", { json: { commands, reason: "marker" } });
  const hidden = await site.admin.change(rename("/marker", "Staff"));

  const [hers, his] = [await ann.get("/receipts", { change }), await site.admin.get("/receipts", { change })];

  expect([JSON.stringify(hers).includes("marker"), (await check(hers)).code, his.events.length]).toEqual([
    false,
    0,
    3,
  ]);
  expect(JSON.stringify(his)).toContain("marker");
  const outcomes = [hidden.change, "999999"].map((one) =>
    ann.send("GET", `/receipts?change=${one}`).then(({ status, body }) => [status, body]),
  );
  expect(await outcomes[0]).toEqual(await outcomes[1]);
  expect((await site.guest.send("GET", `/receipts?change=${change}`)).status).toBe(401);
});

test("two processes sign one tree, and a receipt outlasts its author's erasure without bringing their words back", async () => {
  const other = await startSite({ stores: site.stores });
  const kept = await ann.get("/receipts", { node: message });
  await other.admin.change({ type: "EraseAccount", account: "ann" });

  expect(await checkpointOf(other)).toBe(await checkpointOf(site));
  expect((await check(kept, await (await tlog(other, "key")).text())).code).toBe(0);
  expect(JSON.stringify(await other.admin.get("/receipts", { node: message }))).not.toContain("My idea");
});
