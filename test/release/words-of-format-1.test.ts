import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { counts, importFile, mail } from "../formats/transfer.ts";
import { purge, remove } from "../support/commands.js";
import { eventually } from "../support/eventually.ts";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";
import { WORDS_OF_FORMAT_1 } from "./fixture.js";

// make-format-1-words.js tells what the site holds.

test("content that format 1 stored gets its owner, and its erasures are finished", async () => {
  const data = scratchFolder();
  await runSysop({ data }, ["restore", WORDS_OF_FORMAT_1]);
  const isOnDisk = (word) => readdirSync(data).some((file) => readFileSync(join(data, file)).includes(word));
  expect(isOnDisk("dingo")).toBe(true);

  const site = await startSite({ stores: { data } });
  const boss = await site.member("boss", { root: "super" });
  const found = async (q) => (await boss.all("/search", { q })).length;
  const erase = (account) => boss.change({ type: "EraseAccount", account });

  await eventually(() => isOnDisk("dingo")).toBe(false);
  const [wilma, otto] = await boss.all("/accounts", { former: true });
  expect([wilma.former.messages, otto.former.messages, await found("dingo")]).toEqual([2, 1, 0]);

  await erase("mod");
  await erase("admin");
  expect([await found("quoll"), await found("wombat"), await found("numbat")]).toEqual([1, 2, 1]);
  expect(await boss.get("/nodes/%2FImported%2FGuide/content")).toBe("numbat");

  const last = (await boss.children("/Mail")).at(-1).id;
  await boss.change(remove(last), purge(last));
  await erase("ann");
  await erase(wilma.id);
  const archive = [1, 2, 3].map((number) =>
    mail({ From: "x@example.org", "Message-ID": `<${number}@example.org>` }),
  );
  expect(counts(await importFile(boss, archive.join(""), "/Mail"))).toEqual([0, 0, 3]);
  expect([await found("quoll"), await found("wombat")]).toEqual([0, 0]);
  await eventually(() => ["quoll", "wombat", "wilma", "otto"].filter(isOnDisk)).toEqual([]);

  const head = await boss.head();
  await site.restart();
  expect([await boss.head(), (await site.sysop("verify", "--json")).json.findings]).toEqual([head, []]);
});
