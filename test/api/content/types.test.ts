import { beforeAll, expect, test } from "vitest";
import { content, define, propertiesOf, typed } from "../../content/repository.js";
import { folder, set } from "../../support/commands.js";
import { startSite } from "../../support/site.ts";

const PRODUCT = define("Product", [
  { name: "price", type: "Decimal", mandatory: true, constraints: ["[0,1000)"] },
  { name: "stock", type: "Long", default: 0 },
  { name: "size", type: "String", constraints: ["S", "M", "X+L"] },
  { name: "tags", type: "String", multiple: true },
]);

let site;
let admin;
let sysop;

beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
  await admin.change(folder("/Shop"), PRODUCT);
  sysop = await site.member("shop-sysop", { "/Shop": "sysop" });
});

test("names are case-sensitive, and namesakes keep their order", async () => {
  await admin.change(content("/names"), ...["a", "A", "a"].map((name) => content(`/names/${name}`)));

  expect((await admin.node("/names")).appId).toBe(8);
  expect((await admin.children("/names")).map(({ path }) => path)).toEqual([
    "/names/a",
    "/names/A",
    "/names/a[2]",
  ]);
});

test("values keep every digit and their offset", async () => {
  const properties = {
    long: typed("Long", "9223372036854775807"),
    decimal: typed("Decimal", "0.10000000000000000000000001"),
    double: typed("Double", "1.0"),
    date: typed("Date", "2026-03-01T09:30:00.250-03:30"),
    uris: typed("URI", ["urn:a", "urn:b"]),
    none: typed("Path", []),
    plain: [1, 2],
    flag: false,
    constructor: "a name like any other",
  };
  await admin.change(content("/exact", properties));

  expect(await propertiesOf(admin, "/exact")).toEqual({
    "jcr:primaryType": "nt:unstructured",
    ...properties,
  });
  expect(await admin.change(set("/exact", { plain: typed("Long", ["+1", "02"]) }))).toMatchObject({
    change: null,
  });
});

test("a defined type is in the New menu, with the page to fill in", async () => {
  const { newMenu } = await sysop.get(`/nodes/${(await sysop.node("/Shop")).id}/editor`);
  const { command, pages } = newMenu.find(({ label }) => label === "Product");

  expect(command.properties).toEqual({ "jcr:primaryType": "Product" });
  expect(pages.map(({ schema }) => [Object.keys(schema.properties), schema.required])).toEqual([
    [["price", "stock", "size", "tags"], ["price"]],
  ]);
});

test("type changes are in history, can be undone, and outlast a restart", async () => {
  const first = define("Poll", [{ name: "question", type: "String" }]);
  await admin.change(first);
  const { change } = await admin.change(define("Poll", []));
  expect((await admin.get("/audit")).items[0].summary).toBe("Changed the node type Poll");

  await admin.change({ type: "Undo", change });
  await site.restart();

  const { defined } = await admin.get("/node-types");
  expect(defined.find(({ name }) => name === "Poll")).toEqual({ name: "Poll", properties: first.properties });
});

test("a binary lives in the vault, is fetched on request, and goes with its property", async () => {
  const id = await sysop.make(content("/Shop/Photo"));
  const upload = await sysop.ok("POST", "/content", { body: "the bytes" });
  const setBinary = (value) => ({ type: "SetBinary", node: id, property: "image", content: value });
  const read = () => sysop.send("GET", `/nodes/${id}/content?slot=image[1]`);

  await sysop.change(setBinary(upload.id));
  expect((await propertiesOf(sysop, id)).image).toEqual({ type: "Binary", bytes: 9 });
  expect((await read()).body).toBe("the bytes");

  const { change } = await sysop.change(setBinary(null));
  expect((await read()).status).toBe(404);
  await sysop.change({ type: "Undo", change });
  expect((await read()).body).toBe("the bytes");
});

test("a mere viewer learns a node's type, and none of its content", async () => {
  await admin.change(content("/Sealed", { secret: "marker" }), {
    type: "SetToken",
    node: "/Sealed",
    token: null,
    private: true,
  });
  const viewer = await site.member("viewer", { "/Sealed": "viewer" });

  expect(await propertiesOf(viewer, "/Sealed")).toEqual({ "jcr:primaryType": "nt:unstructured" });
  expect(await viewer.all("/search", { q: "marker" })).toEqual([]);
  expect((await admin.all("/search", { q: "marker" })).map(({ path }) => path)).toEqual(["/Sealed"]);
});
