import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { emptyStores } from "../support/backend.ts";
import { opened } from "../support/backends/opened.ts";
import { board, post } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { Session } from "../support/session.js";
import { PASSWORD, startSite } from "../support/site.ts";

const newFile = () => join(scratchFolder(), "site.backup");
const verified = async (stores) => (await runSysop(stores, ["verify", "--json"])).json;
const textsIn = (file) =>
  Array.from(
    gunzipSync(readFileSync(file))
      .toString()
      .matchAll(/"bytes":"([^"]*)"/g),
    ([, bytes]) => atob(bytes),
  ).join("\n");
const statusWith = async (site, { token }) => (await new Session(site, token).send("GET", "/me")).status;

test("another program's event stops the site, which names the way to save all before it", async () => {
  const site = await startSite();
  const { position } = await site.admin.change(
    board("/Talk"),
    post("/Talk", "Hello", "Since the last backup"),
  );
  const [file, { log }] = [newFile(), await opened(site.stores)];
  const advice = expect.stringMatching(
    `position ${position + 1}: the event is not Sysop Desk's own.* All before it is sound.*"sysop backup FILE --until ${position}"`,
  );

  await log.append([{ position: position + 1, type: "OrderPlaced", body: '{"order":7}', hash: "" }]);

  expect([await site.exited, site.stderr()]).toEqual([1, advice]);
  expect(await site.sysop("tree")).toMatchObject({ code: 1, stderr: advice });
  expect(await site.sysop("backup", file)).toMatchObject({ code: 1, stderr: advice });
  expect((await site.sysop("backup", file, "--until", String(position))).stdout).toContain(
    `Left out, from position ${position + 1} on: 1 event of another program.\n`,
  );
  const stores = await emptyStores();
  await runSysop(stores, ["restore", file]);
  expect(await verified(stores)).toMatchObject({ ok: true, position });
  expect(textsIn(file)).toContain("Since the last backup");
  expect(await statusWith(await startSite({ stores }), site.admin)).toBe(200);
});

describe("a cut that the site has moved on from", () => {
  const file = newFile();
  let site, cut, saved, restore, restored, ids, tokens;

  beforeAll(async () => {
    site = await startSite();
    const { admin } = site;
    const keyOf = async (account) => ({
      token: (await admin.ok("POST", "/keys", { json: { name: "A key", account } })).key,
    });
    await admin.change(board("/Talk"));
    const [leaver, changer] = [
      await site.member("leaver", { "/Talk": "user" }),
      await site.member("changer"),
    ];
    const earlyKey = await keyOf("changer");
    await leaver.change(post("/Talk", "Farewell", "Words of the leaver"));
    const { results, position } = await admin.change(
      post("/Talk", "Wrong", "Purged words"),
      post("/Talk", "Right", "Kept words"),
    );
    cut = position;
    ids = {
      leaver: (await leaver.get("/me")).id,
      changer: (await changer.get("/me")).id,
      node: results[0].id,
    };

    await admin.change(post("/Talk", "Late", "Later words"), post("/Talk", "Later", "Later words"));
    await site.member("latecomer");
    tokens = { earlyKey, changer, lateKey: await keyOf("changer"), latecomersKey: await keyOf("latecomer") };
    await admin.change({ type: "EraseAccount", account: "leaver" });
    await admin.change({ type: "DeleteNode", node: ids.node });
    await admin.change({ type: "PurgeNode", node: ids.node });
    await admin.change({ type: "SetPassword", account: "changer", password: "another long password" });
    await site.stop();

    saved = (await site.sysop("backup", file, "--until", String(cut + 1), "--json")).json;
    const stores = await emptyStores();
    restore = await runSysop(stores, ["restore", file]);
    restored = await startSite({ stores });
  });

  test("falls at the end of a change, and restores to a sound site", async () => {
    expect(saved).toMatchObject({ position: cut, leftOut: { from: cut + 1, events: { NodeCreated: 2 } } });
    expect(await verified(restored.stores)).toMatchObject({ ok: true, anchor: saved.anchor });
  });

  test("brings back nothing that was erased since, and holds nothing that was written since", () => {
    expect(textsIn(file)).toContain("Kept words");
    expect(textsIn(file)).not.toMatch(/leaver|Purged words|Later words|latecomer/);
  });

  test("names what must be done again, also to whoever restores it, and that can be done", async () => {
    expect(saved.leftOut).toMatchObject({
      erased: [ids.leaver],
      purged: [ids.node],
      newPasswords: [ids.changer],
    });
    expect(restore.stdout).toContain(`erase these accounts again with "sysop erase": ${ids.leaver}.`);

    expect(await restored.sysop("erase", ids.leaver, "--yes")).toMatchObject({ code: 0 });
    expect(await runSysop(restored.stores, ["passwd", ids.changer], { input: PASSWORD })).toMatchObject({
      code: 0,
    });
    await restored.admin.change({ type: "DeleteNode", node: ids.node });
    expect(await restored.sysop("purge", ids.node, "--yes")).toMatchObject({ code: 0 });

    await restored.signIn("changer");
    expect(await verified(restored.stores)).toMatchObject({ ok: true });
  });

  test("lets no later key in, not even as the next account to get its id, and no earlier sign-in", async () => {
    await restored.member("newcomer");
    const all = [tokens.earlyKey, site.admin, tokens.lateKey, tokens.latecomersKey];

    expect(await Promise.all(all.map((holder) => statusWith(restored, holder)))).toEqual([
      200, 401, 401, 401,
    ]);
  });

  test("is refused before the end of the first change, and leaves nothing out beyond the last", async () => {
    expect((await site.sysop("backup", newFile(), "--until", "1")).stderr).toContain(
      "No change ends at or before position 1",
    );
    expect((await site.sysop("backup", newFile(), "--until", "9999")).stdout).toContain(
      "No event is left out.",
    );
  });
});
