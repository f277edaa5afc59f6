// Makes test/fixtures/NAME with the built version: a data folder, a backup, and the answers that they give.

import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withFolder, withServer } from "../bench/rig.js";
import { makeEveryEvent } from "../support/edits/every-event.js";
import { runSysop } from "../support/process.js";
import { Session } from "../support/session.js";
import { answersOf, FIXTURES, MEMBER_PASSWORD, ownAnswersOf, WORDS_OF_FORMAT_1 } from "./fixture.js";

const folder = join(FIXTURES, process.argv[2] ?? "");
mkdirSync(folder);
await withFolder(async (data) => {
  // It starts from a site of format 1, since only an upgrade appends every type of event.
  await runSysop({ data }, ["restore", WORDS_OF_FORMAT_1]);
  await withServer({ data }, (admin, server) => fill(admin, server, data));
});

async function fill(admin, server, data) {
  await makeEveryEvent(admin, MEMBER_PASSWORD);
  await admin.change(
    {
      type: "ImportPage",
      parent: "/Club",
      name: "Old page",
      body: "Hello from elsewhere",
      author: "Old hand",
      sourceId: "page-1",
    },
    { type: "SetProperties", node: "/", properties: { publicProof: true } },
  );
  const members = { input: "login,email\nmoved,moved@example.org\n" };
  const { code, stderr } = await runSysop(
    { data },
    ["import", "-", "--format", "members", "--mail", "yes"],
    members,
  );
  if (code !== 0) throw new Error(stderr);
  const { key } = await admin.ok("POST", "/keys", { json: { account: "member", name: "Fixture" } });
  // Made and paused at the head of the log, so it has never had anything to send.
  const hook = await admin.ok("POST", "/webhooks", { json: { url: "https://hooks.invalid/sysop" } });
  await admin.ok("PATCH", `/webhooks/${hook.id}`, { json: { paused: true } });
  const reader = new Session(server, key);
  const [thread] = await reader.all("/boards/%2FClub%2FNews/threads");
  await reader.ok("PUT", `/me/follows/${thread.id}`);
  await reader.ok("PUT", "/me/read", { json: { thread: thread.id } });
  const own = await ownAnswersOf(reader);
  const receipt = await admin.get("/receipts", { node: thread.id });
  const witness = {
    v: 1,
    key: (await (await fetch(`${server.url}/tlog/key`)).text()).trim(),
    checkpoint: receipt.checkpoint,
  };
  const answers = await answersOf(admin);
  const [{ id: member }] = await admin.all("/accounts", { q: "member", former: false });
  await server.stop();

  const { anchor } = (await runSysop({ data }, ["backup", join(folder, "site.backup"), "--json"])).json;
  cpSync(data, join(folder, "folder"), { recursive: true });
  writeFileSync(
    join(folder, "expected.json"),
    `${JSON.stringify({ anchor, key, member, answers, own, receipt, witness }, null, 1)}\n`,
  );
}
