import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "vitest";
import { embeddedStores, emptyStores, startDouble } from "../support/backend.ts";
import { board, download, folder, post } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { Session } from "../support/session.js";
import { startSite } from "../support/site.ts";

const backupOf = async (stores) => {
  const { json } = await runSysop(stores, ["backup", join(scratchFolder(), "site.backup"), "--json"]);
  return json;
};

test("from embedded to the servers and back, the head's hash, the files and the sign-ins are kept", async () => {
  let site = await startSite({ stores: embeddedStores() });
  const member = await site.member("member");
  const bytes = randomBytes(3_000_000);
  const upload = await site.admin.ok("POST", "/content", { body: bytes });
  const file = await site.admin.make(download("/Manual"));
  await site.admin.change(board("/Talk"), { type: "SetContent", node: file, content: upload.id });
  const message = await member.make(post("/Talk", "Grüße", "From the old\u2028machine"));
  const { anchor } = (await site.sysop("verify", "--json")).json;

  for (const stores of [await emptyStores(), embeddedStores()]) {
    const backup = await backupOf(site.stores);
    await site.stop();
    const restored = await runSysop(stores, ["restore", backup.file, "--json"]);
    site = await startSite({ stores });
    const again = new Session(site, member.token);

    expect([backup.anchor, restored.json.anchor]).toEqual([anchor, anchor]);
    expect((await site.sysop("verify", "--json")).json).toMatchObject({ ok: true, anchor });
    expect(await again.get(`/nodes/${message}/content`)).toBe("From the old\u2028machine");
    const served = await again.fetch("GET", `/nodes/${file}/content`);
    expect(Buffer.from(await served.arrayBuffer()).equals(bytes)).toBe(true);
    expect((await site.signIn("member")).id).toBe(member.id);
  }
});

test("a restore cuts its appends between changes to fit the server, and first says if one change cannot", async () => {
  const site = await startSite({ stores: embeddedStores() });
  for (let change = 0; change < 12; change += 1) {
    await site.admin.change(...Array.from({ length: 20 }, (_, n) => folder(`/Folder ${change}.${n}`)));
  }
  const { file, anchor } = await backupOf(site.stores);
  const double = await startDouble();
  const stores = { ...embeddedStores(), eventstore: double.url };

  double.maxAppendSize = 6000;
  const refused = await runSysop(stores, ["restore", file]);
  expect([refused.code, double.streams.size]).toEqual([1, 0]);
  expect(refused.stderr).toMatch(
    /needs an append of [\d,]+ bytes, and the event store takes 6,000\. Raise its MaxAppendSize/,
  );

  double.maxAppendSize = 30_000;
  expect((await runSysop(stores, ["restore", file])).code).toBe(0);
  const ends = new Set(
    double.streams
      .get("sysop-desk")
      .filter(({ metadata }) => JSON.parse(metadata).last)
      .map(({ id }) => id),
  );
  const written = double.appends.slice(1);
  expect(written.length).toBeGreaterThan(3);
  expect(written.filter((ids) => !ends.has(ids.at(-1)))).toEqual([]);
  expect((await runSysop(stores, ["verify", "--json"])).json).toMatchObject({ ok: true, anchor });
});
