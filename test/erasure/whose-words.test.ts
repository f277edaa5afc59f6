import { expect, test } from "vitest";
import { exportFile, importFile, mail } from "../formats/transfer.ts";
import {
  copy,
  download,
  folder,
  makePrivate,
  move,
  page,
  post,
  remove,
  rename,
  say,
} from "../support/commands.js";
import { Session } from "../support/session.js";
import { edit, erase, startCommunity } from "./community.ts";

const LETTER = mail(
  { From: "Wilma <wilma@example.org>", Subject: "Modems", "Message-ID": "<1@x>" },
  "wombat",
);

test("every version of a message goes with its author, whoever edited it", async () => {
  const { ann, mod, boss, files, found, findings } = await startCommunity();
  const id = await ann.make(post("/Board", "Quolls", "a quoll wrote thsi"));
  const upload = await mod.ok("POST", "/content", { body: "a quoll wrote this too" });
  await mod.change(edit(id, "a quoll wrote this"), rename(id, "About quolls"));
  await mod.change({ type: "SetContent", node: id, content: upload.id });

  await boss.change(erase("ann"));

  expect(await files()).not.toMatch(/quoll/i);
  expect([(await boss.node(id)).name, await found("quoll"), await findings()]).toEqual(["[erased]", [], []]);
});

test("a message stays whole when its moderator is erased", async () => {
  const { ann, mod, boss, text, found, findings } = await startCommunity();
  const id = await ann.make(post("/Board", "Quolls", "a quoll wrote thsi"));
  await mod.change(edit(id, "a quoll wrote this"), rename(id, "About quolls"));

  await boss.change(erase("mod"));

  expect([(await boss.node(id)).name, await text(id)]).toEqual(["About quolls", "a quoll wrote this"]);
  expect([await found("quoll"), await findings()]).toEqual([[id], []]);
});

test("an erased author's message cannot be given a text again", async () => {
  const { ann, mod, boss } = await startCommunity();
  const id = await ann.make(post("/Board", "Quolls", "quoll"));
  await boss.change(erase("ann"));

  expect([await mod.outcome(edit(id, "quoll")), await mod.outcome(rename(id, "Quolls"))]).toEqual([
    "erased",
    "erased",
  ]);
  expect(await mod.outcome(remove(id))).toBe("ok");
});

test("a page or a file falls back to its latest version by somebody else, even under a lock or in the trash", async () => {
  const { mod, ed, boss, text, files, found, findings } = await startCommunity();
  const upload = (session, body) => session.ok("POST", "/content", { body }).then(({ id }) => id);
  const rules = await boss.make(page("/Rules", { body: "first" }));
  const trashed = await boss.make(page("/Old", { body: "kept" }));
  await boss.change(download("/File", { content: await upload(boss, "old file") }));
  await ed.change(edit(rules, "second"));
  await mod.change(
    edit(rules, "numbat one"),
    edit(rules, "numbat two"),
    edit(trashed, "numbat"),
    remove(trashed),
  );
  await mod.change({ type: "SetContent", node: "/File", content: await upload(mod, "numbat file") });
  await ed.change({ type: "LockNode", node: rules });

  const { change } = await boss.change(erase("mod"));
  await boss.change({ type: "RestoreNode", node: trashed });

  expect([await text(rules), await text("/File"), await text(trashed)]).toEqual([
    "second",
    "old file",
    "kept",
  ]);
  expect([await found("second"), await found("numbat"), await findings()]).toEqual([[rules], [], []]);
  expect(await files()).not.toContain("numbat");
  expect((await boss.all("/audit")).find((entry) => entry.change === change).summary).toMatch(
    /^Erased account 4/,
  );
});

test("two people who are erased together do not fall back on each other", async () => {
  const { mod, ed, boss, text } = await startCommunity();
  await boss.change(page("/A", { body: "first" }), page("/B", { body: "first" }));
  await mod.change(edit("/A", "by mod"));
  await ed.change(edit("/A", "by ed"), edit("/B", "by ed"));
  await mod.change(edit("/B", "by mod"));

  await boss.change(erase("mod"), erase("ed"));

  expect([await text("/A"), await text("/B")]).toEqual(["first", "first"]);
});

test("a page that has left a private area does not fall back to what was written there", async () => {
  const { mod, boss, found } = await startCommunity();
  await boss.change(folder("/Staff"), makePrivate("/Staff"), page("/Staff/Plan", { body: "secret" }));
  await boss.change(edit("/Staff/Plan", "secret still"), move("/Staff/Plan", "/"));
  await mod.change(edit("/Plan", "announcement"));

  await boss.change(erase("mod"));

  expect([(await boss.node("/Plan")).content.body, await found("secret")]).toEqual([undefined, []]);
});

test("a copy of a page does not make its text the copier's", async () => {
  const { mod, ed, boss, text, found } = await startCommunity();
  await mod.change(page("/Guide", { body: "numbat" }));
  await ed.change(copy("/Guide", "/Pages"));

  await boss.change(erase("ed"));
  expect([await text("/Pages/Guide"), (await found("numbat")).length]).toEqual(["numbat", 2]);

  await boss.change(erase("mod"));
  expect(await found("numbat")).toEqual([]);
});

test("with contributions kept, pages stay and posts go, until their erasure is asked for by name", async () => {
  const { mod, boss, text, files, found, findings } = await startCommunity();
  const rules = await boss.make(page("/Rules", { body: "first" }));
  await mod.change(edit(rules, "numbat"), post("/Board", "Hello", "quoll"), say("/Room", "quoll"));

  await boss.change(erase("mod", { contributions: "keep" }));
  expect((await boss.change(erase(mod.id))).change).toBeNull();

  expect([await text(rules), await found("numbat"), await findings()]).toEqual(["numbat", [rules], []]);
  expect(await files()).not.toContain("quoll");

  await boss.change(erase(mod.id, { contributions: "erase" }));
  expect([await text(rules), await found("numbat"), await findings()]).toEqual(["first", [], []]);
  expect(await files()).not.toContain("numbat");
});

test("a dry run counts what would go by kind, and erases nothing", async () => {
  const { ann, mod, boss, text } = await startCommunity();
  const theirs = await ann.make(post("/Board", "By ann", "stays"));
  const own = await mod.make(post("/Board", "One", "goes"));
  await mod.change(edit(own, "again"), edit(theirs, "corrected"), post("/Board", "Two"), say("/Room", "Hi"));
  await mod.change(page("/Guide", { body: "one" }), edit("/Guide", "two"));
  await mod.ok("POST", "/content", { body: "never used" });
  const dryRun = async (fields) =>
    (await boss.ok("POST", "/changes", { json: { commands: [erase("mod", fields)], dryRun: true } })).results;

  expect(await dryRun()).toEqual([{ erased: { message: 2, line: 1, page: 1, upload: 1 } }]);
  expect(await dryRun({ contributions: "keep" })).toEqual([{ erased: { message: 2, line: 1, upload: 1 } }]);
  expect(await text(own)).toBe("again");
  expect((await boss.change(erase("mod"))).results).toEqual([
    { erased: { message: 2, line: 1, page: 1, upload: 1 } },
  ]);
});

test("an erasure with more pages to put back than one change holds becomes a job", async () => {
  const { mod, boss, text } = await startCommunity({ limits: { changeEvents: 12 } });
  const paths = Array.from({ length: 15 }, (_, index) => `/Pages/${index}`);
  for (const path of paths) {
    await boss.change(page(path, { body: "first" }));
    await mod.change(edit(path, "numbat"));
  }

  const { report } = await boss.finished((await boss.change(erase("mod"))).job);

  expect(report).toEqual({ erased: { page: 15 } });
  expect(await Promise.all(paths.map(text))).toEqual(paths.map(() => "first"));
});

test("the command line's imports are not the first administrator's, before or after that account is erased", async () => {
  const { admin, boss, text, found, findings, importAtCommandLine } = await startCommunity();
  await admin.change(page("/Pages/Guide", { body: "numbat" }));
  const pages = String(await exportFile(boss, "/Pages", "json"));
  await importAtCommandLine(pages, "/Before");
  await importAtCommandLine(LETTER, "/Board");

  await boss.change(erase("admin"));
  await importAtCommandLine(pages, "/After");

  expect([await text("/Before/Guide"), (await found("numbat")).length]).toEqual(["numbat", 2]);
  expect([(await found("wombat")).length, await findings()]).toEqual([1, []]);
});

test("history tells the command line from the first administrator, and undoes each alone", async () => {
  const { admin, boss, importAtCommandLine } = await startCommunity();
  const from = (await boss.head()) + 1;
  await admin.change(folder("/By hand"));
  await importAtCommandLine(LETTER, "/Imported");
  const actorsOf = async (actor) =>
    (await boss.all("/audit", { actor, from })).map((entry) => entry.actor.login);

  expect([await actorsOf("admin"), await actorsOf("command line")]).toEqual([["admin"], ["command line"]]);
  await boss.change({ type: "Undo", actor: "command line", from });
  expect(await boss.names("root")).toEqual(["Board", "Other", "Room", "Pages", "By hand"]);
});

test("a message that was exported and imported elsewhere still goes with its author", async () => {
  const { ann, mod, boss, files } = await startCommunity();
  await ann.change(post("/Board", "Quolls", "quoll"));
  await importFile(mod, await exportFile(mod, "/Board", "mbox"), "/Other");
  expect(await boss.names("/Other")).toEqual(["Quolls"]);

  await boss.change(erase("ann"));

  expect(await files()).not.toMatch(/quoll/i);
  expect(await boss.all("/accounts", { former: true })).toEqual([]);
});

test("an erasure names the keys that the person made for others, and can end them", async () => {
  const { admin, boss, files } = await startCommunity();
  const { id, key } = await admin.ok("POST", "/keys", { json: { account: "boss", name: "Spare quoll" } });
  const holder = new Session(boss.server, key);

  const { results } = await boss.change(erase("admin", { endKeys: true, contributions: "keep" }));

  expect([results[0].keys, await holder.outcomeOfGet("/me")]).toEqual([[id], "unauthenticated"]);
  expect(await files()).not.toContain("quoll");
});
