import { beforeAll, expect, test } from "vitest";
import { board, folder, link, move, remove, rename, restore, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";

let site;
let sysop;

beforeAll(async () => {
  site = await startSite();
  await site.admin.change(
    folder("/Usenet"),
    board("/Usenet/comp"),
    board("/Usenet/comp/lang"),
    board("/Usenet/rec"),
  );
  sysop = await site.member("comp-sysop", { "/Usenet/comp": "sysop" });
});

test("a delegated sysop edits inside their area, and the audit trail tells each edit", async () => {
  const id = await sysop.make(board("/Usenet/comp/rust", { properties: { description: "Old" } }));
  await sysop.change(set(id, { description: "New" }));
  await sysop.change(rename(id, "Rust"));
  await sysop.change(move(id, "/Usenet/comp/lang"));
  await sysop.change(link(id, "/Usenet/comp"));
  await sysop.change(remove(id));
  await sysop.change(restore(id));

  const entries = (await sysop.all("/audit", { actor: "comp-sysop" })).reverse();
  expect(entries.map(({ actor, summary }) => [actor.login, summary])).toEqual([
    ["comp-sysop", "Created the board rust in /Usenet/comp"],
    ["comp-sysop", "Changed description of rust"],
    ["comp-sysop", "Renamed rust to Rust"],
    ["comp-sysop", "Moved Rust from /Usenet/comp to /Usenet/comp/lang"],
    ["comp-sysop", "Linked Rust into /Usenet/comp"],
    ["comp-sysop", "Deleted Rust from /Usenet/comp/lang"],
    ["comp-sysop", "Restored Rust to /Usenet/comp/lang"],
  ]);
  expect(entries[1].diff).toEqual([{ node: id, field: "properties.description", from: "Old", to: "New" }]);
  expect(entries[2].events.map(({ data }) => data)).toEqual([{ node: id, from: "rust", to: "Rust" }]);
  expect(await sysop.names("/Usenet/comp")).toEqual(["lang", "Rust"]);
});

test("the same sysop is refused outside it", async () => {
  const head = await sysop.head();

  expect(await sysop.outcome(remove("/Usenet/rec"))).toBe("forbidden");
  expect(await sysop.head()).toBe(head);
});

test("their rights name the rows that give them, and their area is listed", async () => {
  const rights = await sysop.get(`/nodes/${(await sysop.node("/Usenet/comp/lang")).id}/rights`);

  expect([rights.level, rights.mask]).toEqual(["sysop", 31]);
  expect(
    rights.because.map(({ path, level, account, group }) => [path, level, account?.login ?? group]),
  ).toEqual([
    ["/Usenet/comp", "sysop", "comp-sysop"],
    ["/", "user", "members"],
  ]);
  expect((await sysop.all("/me/areas")).map(({ path }) => path)).toEqual(["/Usenet/comp"]);
});
