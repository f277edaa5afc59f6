import { beforeAll, expect, test } from "vitest";
import { item, wxrOf } from "../formats/communities.js";
import { importFile, placesUnder } from "../formats/transfer.ts";
import { purge, remove, setBody } from "../support/commands.js";
import { serveDesk } from "../support/served-desk.ts";

let site;
let admin;
beforeAll(async () => {
  site = await serveDesk();
  ({ admin } = site);
});

/** Two pages by one author, and under the first a page by somebody else. */
const siteOf = (by) =>
  wxrOf(`${by}.example`, [
    item(1, "page", "About", { by, html: `Words of ${by}` }),
    item(2, "page", "Team", { by: `friend of ${by}`, parent: 1, html: "Other words" }),
    item(3, "page", "Rules", { by, html: `Rules of ${by}` }),
  ]);

async function erase(name, more) {
  const { id } = (await admin.all("/accounts", { former: true })).find((one) => one.displayName === name);
  return (await admin.change({ type: "EraseAccount", account: id, ...more })).results[0].erased;
}

async function textOf(path) {
  const answer = await admin.send("GET", `/nodes/${(await admin.node(path)).id}/content`);
  return answer.status === 200 ? answer.body : undefined;
}

test("an imported page goes with its author, and no later import brings it back", async () => {
  await importFile(admin, siteOf("wilma"), "/First");
  await admin.change(setBody("/First/Pages/Rules", "Rewritten here"));

  expect(await erase("wilma")).toEqual({ page: 2 });

  const again = await importFile(admin, siteOf("wilma"), "/First");
  const elsewhere = await importFile(admin, siteOf("wilma"), "/Second");
  const texts = ["About", "About/Team", "Rules"].map((path) => textOf(`/First/Pages/${path}`));
  expect(await Promise.all(texts)).toEqual([undefined, "Other words", "Rewritten here"]);
  expect([again.made, await placesUnder(admin, "/Second/Pages")]).toEqual([{}, ["Team"]]);
  expect(elsewhere.passedOver).toEqual({ "pages that have been erased or purged here": 2 });
  expect((await admin.get("/search", { q: '"Words of wilma"' })).items).toEqual([]);
  expect((await site.desk.verify()).findings).toEqual([]);
});

test("it stays if their pages are kept, and can be erased later", async () => {
  await importFile(admin, siteOf("kim"), "/Kept");
  const { id } = (await admin.all("/accounts", { former: true })).find((one) => one.displayName === "kim");

  await erase("kim", { contributions: "keep" });
  expect(await textOf("/Kept/Pages/About")).toBe("Words of kim");

  await admin.change({ type: "EraseAccount", account: id, contributions: "erase" });
  expect(await textOf("/Kept/Pages/About")).toBeUndefined();
});

test("it stays when the importer is erased", async () => {
  await importFile(await site.member("mover", "sysop"), siteOf("lee"), "/Moved");

  await admin.change({ type: "EraseAccount", account: "mover" });

  expect(await textOf("/Moved/Pages/About")).toBe("Words of lee");
  expect((await admin.get("/search", { q: '"Words of lee"' })).items).toHaveLength(1);
});

test("a purged page stays out of every place", async () => {
  await importFile(admin, siteOf("max"), "/Purged");
  const { id } = await admin.node("/Purged/Pages/Rules");
  await admin.change(remove(id));
  await admin.change(purge(id));

  await importFile(admin, siteOf("max"), "/After");

  expect(await placesUnder(admin, "/After/Pages")).toEqual(["About", "About > Team"]);
});
