import { expect, test } from "vitest";
import { counts, exportFile, importFile, mail } from "../formats/transfer.ts";
import { board, folder, makePrivate, move, post, purge, remove } from "../support/commands.js";
import { edit, erase, startCommunity } from "./community.ts";

const WILMA = "Wilma Wallaby <wilma@example.org>";
const letter = (number, From = WILMA, body = `wombat ${number}`) =>
  mail({ From, Subject: `Mail ${number}`, "Message-ID": `<${number}@example.org>` }, body);
const ARCHIVE =
  letter(1) + letter(2, "W. W. <WILMA@example.org>") + letter(3, "Otto <otto@example.org>", "otter");
const join = (formerMember, account) => ({ type: "JoinFormerMember", formerMember, account });

test("an imported author is one former member by their address, whom administrators alone can find", async () => {
  const { ann, mod, boss, formerMember } = await startCommunity();
  await boss.change({ type: "Delegate", node: "/Other", account: "ann", level: "manager" });
  await importFile(mod, ARCHIVE, "/Board");

  const wilma = await formerMember("wilma@example");

  expect(wilma).toMatchObject({
    login: null,
    displayName: "Wilma Wallaby",
    former: { messages: 2, joinedTo: null },
  });
  expect((await ann.children("/Board")).map(({ authorId }) => authorId === wilma.id)).toEqual([
    true,
    true,
    false,
  ]);
  expect(JSON.stringify(await ann.all("/accounts"))).not.toMatch(/wilma/i);
  expect((await boss.all("/accounts", { former: false })).filter(({ former }) => former)).toEqual([]);
});

test.each([
  { type: "SetPassword", password: "a long password" },
  { type: "EnableAccount" },
  { type: "Grant", node: "/", level: "user" },
])("a former member cannot be let in by $type", async (command) => {
  const { mod, boss, formerMember } = await startCommunity();
  await importFile(mod, ARCHIVE, "/Board");

  expect(await boss.outcome({ ...command, account: (await formerMember("Otto")).id })).toBe("not-found");
});

test("imported messages stay when their importer is erased, and go with their author", async () => {
  const { mod, boss, files, found, findings, formerMember } = await startCommunity();
  await importFile(mod, ARCHIVE, "/Board");
  const { id } = await formerMember("Wilma");

  await boss.change(erase("mod"));
  expect((await found("wombat")).length).toBe(2);

  expect((await boss.change(erase(id))).results).toEqual([{ erased: { message: 2 } }]);
  expect(await files()).not.toMatch(/wombat|wilma/i);
  expect((await boss.children("/Board")).map(({ author }) => author)).toEqual([
    `Erased account ${id}`,
    `Erased account ${id}`,
    "Otto",
  ]);
  expect([await found("wombat"), (await found("otter")).length, await findings()]).toEqual([[], 1, []]);
});

test("an account that a former member is joined to may edit their messages, and takes them along when erased", async () => {
  const { ann, mod, boss, files, formerMember } = await startCommunity();
  await importFile(mod, ARCHIVE, "/Board");
  const [{ id: message }] = await boss.children("/Board");
  const { id } = await formerMember("Wilma");
  expect([await ann.outcome(edit(message, "wombat")), await mod.outcome(join(id, "ann"))]).toEqual([
    "forbidden",
    "forbidden",
  ]);

  const { change } = await boss.change(join(id, "ann"));
  expect((await boss.all("/audit"))[0].summary).toBe(
    "Joined the former member Wilma Wallaby to the account of ann",
  );
  expect(await ann.outcome(edit(message, "wombat, edited"))).toBe("ok");

  await boss.change({ type: "Undo", change });
  expect(await ann.outcome(edit(message, "wombat"))).toBe("forbidden");

  await boss.change(join(id, "ann"), erase("ann"));
  expect(await files()).not.toMatch(/wombat|wilma/i);
});

test("a former member's name and address go when the last of their messages is purged", async () => {
  const { mod, boss, files, findings } = await startCommunity();
  await importFile(mod, ARCHIVE, "/Board");
  const [first, second] = (await boss.children("/Board")).map(({ id }) => id);

  await boss.change(remove(first), purge(first));
  expect(await files()).toContain("Wilma Wallaby");

  await boss.change(remove(second), purge(second));
  expect(await files()).not.toMatch(/wilma/i);
  expect([(await boss.all("/accounts", { former: true })).length, await findings()]).toEqual([1, []]);
});

test("a second import passes over what was purged, deleted or moved away, and counts it", async () => {
  const { mod, boss } = await startCommunity();
  await boss.change(board("/Staff"), makePrivate("/Staff"));
  await importFile(mod, ARCHIVE, "/Board");
  const [purged, deleted, moved] = (await boss.children("/Board")).map(({ id }) => id);
  await boss.change(remove(purged), purge(purged), remove(deleted), move(moved, "/Staff"));

  const report = await importFile(mod, ARCHIVE + letter(4), "/Board");

  expect([counts(report), await boss.names("/Board")]).toEqual([[1, 0, 3], ["Mail 4"]]);
  expect(report.warnings).toContainEqual(expect.stringContaining("3 messages are passed over"));
});

test("what was erased or purged stays out of every board, while a deletion holds for its own board", async () => {
  const { mod, boss, formerMember } = await startCommunity();
  await importFile(mod, ARCHIVE, "/Board");
  const [purged, deleted] = (await boss.children("/Board")).map(({ id }) => id);
  await boss.change(remove(purged), purge(purged), remove(deleted), erase((await formerMember("Otto")).id));

  await importFile(mod, ARCHIVE, "/Other");

  expect(await boss.names("/Other")).toEqual(["Mail 2"]);
});

test.each(["/Board", "/New"])(
  "an import into %s that was undone can be repeated, even once it is purged",
  async (into) => {
    const { mod, boss } = await startCommunity();
    for (const empties of [false, true, false]) {
      const report = await importFile(mod, ARCHIVE, into);
      expect(counts(report)).toEqual([3, 0, 0]);
      await mod.change({ type: "Undo", job: report.job });
      if (empties) await boss.change(...(await boss.all("/trash")).map(({ id }) => purge(id)));
    }
  },
);

test("an export that comes back does not bring an erased member's post, or a board that has since been hidden", async () => {
  const { ann, bob, mod, boss, found } = await startCommunity();
  await boss.change(board("/Pages/Open"), board("/Pages/Gossip"), folder("/Staff"), makePrivate("/Staff"));
  await ann.change(post("/Pages/Open", "Quolls", "quoll"));
  await bob.change(post("/Pages/Gossip", "Rumour", "dingo"));
  const file = await exportFile(mod, "/Pages", "json");
  await boss.change(erase("ann"), move("/Pages/Gossip", "/Staff"));

  await importFile(mod, file, "/Pages");
  await importFile(mod, file, "/Elsewhere");

  expect([await found("quoll"), await boss.names("/Pages/Gossip")]).toEqual([[], []]);
});
