import { beforeAll, expect, test } from "vitest";
import { content, define, propertiesOf, refusalOf, typed } from "../../content/repository.js";
import { board, folder, remove, restore, set } from "../../support/commands.js";
import { startSite } from "../../support/site.ts";

const PRODUCT = define("Product", [
  { name: "price", type: "Decimal", mandatory: true, constraints: ["[0,1000)"] },
  { name: "stock", type: "Long", default: 0 },
  { name: "size", type: "String", constraints: ["S", "M", "X+L"] },
  { name: "tags", type: "String", multiple: true },
]);
const product = (path, properties) => content(path, { "jcr:primaryType": "Product", ...properties });

let site;
let admin;
let sysop;

beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
  await admin.change(folder("/Shop"), board("/Talk"), PRODUCT);
  sysop = await site.member("shop-sysop", { "/Shop": "sysop" });
});

test("content nodes sit under the root, a folder or each other, and nowhere else", async () => {
  await admin.change(content("/top"), content("/top/inner"), content("/Shop/free"));

  expect(await admin.node("/top/inner")).toMatchObject({
    appId: 8,
    properties: { "jcr:primaryType": "nt:unstructured" },
  });
  expect(await admin.outcome(content("/Talk/no"))).toBe("wrong-parent");
  expect(await admin.outcome(folder("/top/no"))).toBe("wrong-parent");
});

test("names are case-sensitive, and namesakes keep their order", async () => {
  await admin.change(content("/names"), ...["a", "A", "a"].map((name) => content(`/names/${name}`)));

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

test.each([
  [typed("Long", "9223372036854775808"), "must be a whole number that fits in 64 bits"],
  [typed("Decimal", "1,5"), "must be a number"],
  [typed("Date", "2026-02-30"), "must be a date"],
  [typed("Date", "2026-03-01T09:30:00"), "must be a date"],
  [typed("Boolean", "yes"), "must be true or false"],
  [{ nested: "object" }, "must be a text, a number"],
  [{ type: "Binary", bytes: 5 }, "SetBinary"],
])("%j is refused", async (value, sentence) => {
  expect(await refusalOf(admin, content("/wrong", { value }))).toEqual([
    "invalid",
    expect.stringContaining(sentence),
  ]);
});

test("plain values take their definition's type, and defaults are filled in", async () => {
  const id = await sysop.make(product("/Shop/Modem", { price: "19.90", tags: "retro" }));

  expect(await propertiesOf(sysop, id)).toEqual({
    "jcr:primaryType": "Product",
    price: typed("Decimal", "19.90"),
    stock: 0,
    tags: ["retro"],
  });
  expect(await refusalOf(sysop, set(id, { price: null }))).toEqual([
    "invalid",
    'The property "price" is mandatory.',
  ]);
});

test.each([
  [{}, '"price" is mandatory'],
  [{ price: 1000 }, '"price" must meet [0,1000), and "1000" does not'],
  [{ price: "-0.000000000000000000001" }, '"price" must meet'],
  [{ price: [1, 2] }, '"price" takes exactly one value'],
  [{ price: 1, size: "XXLL" }, '"size" must meet S or M or X+L'],
  [{ price: 1, colour: "red" }, '"colour" is not one that Product has'],
  [{ "jcr:primaryType": "Prodcut" }, '"Prodcut", which is not a node type'],
  [{ "jcr:primaryType": "mix:title" }, "mix:title, which is a mixin"],
  [{ "jcr:primaryType": "nt:base" }, "nt:base, which is only a supertype"],
])("a product with %j is refused", async (properties, sentence) => {
  expect(await refusalOf(sysop, product("/Shop/Bad", properties))).toEqual([
    "invalid",
    expect.stringContaining(sentence),
  ]);
});

test("a node's type and mixins can be set, changed and removed, and no property goes in silence", async () => {
  const id = await sysop.make(content("/Shop/Cable", { price: "999.99999999999999999999" }));

  await sysop.change(
    set(id, { "jcr:primaryType": "Product", "jcr:mixinTypes": ["mix:title"], "jcr:title": "T" }),
  );
  expect((await propertiesOf(sysop, id)).price).toEqual(typed("Decimal", "999.99999999999999999999"));
  expect(await sysop.outcome(set(id, { "jcr:mixinTypes": null }))).toBe("invalid");
  await sysop.change(set(id, { "jcr:mixinTypes": null, "jcr:title": null }));
  await sysop.change(set(id, { "jcr:primaryType": null, colour: "grey" }));

  expect(Object.keys(await propertiesOf(sysop, id))).toEqual(["price", "stock", "colour"]);
});

test("a subtype inherits, and the standard types record who made a node by id alone", async () => {
  await admin.change(
    define("Book", [{ name: "isbn", type: "String" }], { supertypes: ["Product", "mix:created"] }),
  );

  expect(await sysop.outcome(content("/Shop/Manual", { "jcr:primaryType": "Book" }))).toBe("invalid");
  const id = await sysop.make(content("/Shop/Manual", { "jcr:primaryType": "Book", price: 5 }));
  const { properties, createdAt } = await sysop.node(id);
  expect(properties).toMatchObject({
    "jcr:created": typed("Date", createdAt),
    "jcr:createdBy": sysop.id,
    stock: 0,
  });
});

test("only administrators define types", async () => {
  expect(await sysop.outcome(define("Mine", []))).toBe("forbidden");
  expect(await sysop.outcome({ type: "RemoveNodeType", name: "Product" })).toBe("forbidden");
});

test.each([
  [define("nt:mine", []), "are the standard's"],
  [define("T", [], { supertypes: ["Nothing"] }), "Nothing, which is not defined"],
  [define("T", [], { supertypes: ["T"] }), "would inherit from itself"],
  [define("T", [], { mixin: true, supertypes: ["Product"] }), "which is no mixin"],
  [define("T", [{ name: "price", type: "Long" }], { supertypes: ["Product"] }), "two different types"],
  [define("T", [{ name: "a", type: "Long", default: "x" }]), "has a default that does not fit"],
  [define("T", [{ name: "a", type: "Long", constraints: ["1-5"] }]), "is no range"],
  [define("T", [{ name: "a", type: "String", constraints: ["(a"] }]), "cannot be used"],
  [define("T", [{ name: "jcr:uuid", type: "Long" }]), "is built in"],
  [define("Product", [], { expected: null }), "There is a type Product already"],
])("the definition %j is refused", async (command, sentence) => {
  expect((await refusalOf(admin, command))[1]).toContain(sentence);
});

test("a pattern that would make a backtracking matcher run for ever is just not met", async () => {
  await admin.change(define("Code", [{ name: "code", type: "String", constraints: ["(a+)+b"] }]));

  expect(await admin.outcome(content("/code", { "jcr:primaryType": "Code", code: "a".repeat(5000) }))).toBe(
    "invalid",
  );
});

test("a change that would break nodes names them, and passes when the same change mends them", async () => {
  await admin.change(define("Event", []), content("/Fair", { "jcr:primaryType": "Event" }));
  const stricter = define("Event", [{ name: "day", type: "Date", mandatory: true }]);

  expect(await refusalOf(admin, stricter)).toEqual([
    "type-in-use",
    'This change to Event would break /Fair ("day" is mandatory). Change or delete those nodes first.',
  ]);
  expect(await admin.outcome({ type: "RemoveNodeType", name: "Event" })).toBe("type-in-use");
  expect(await admin.outcome(stricter, set("/Fair", { day: "2026-05-01" }))).toBe("ok");
});

test("a node that no longer fits its type does not come back from the trash", async () => {
  await admin.change(
    define("Note", []),
    folder("/Notes"),
    content("/Notes/one", { "jcr:primaryType": "Note" }),
  );
  await admin.change(remove("/Notes"), define("Note", [{ name: "text", type: "String", mandatory: true }]));

  expect((await refusalOf(admin, restore("/Notes")))[1]).toContain("/Notes/one no longer fits its type");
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

  expect(await admin.outcome(setBinary(upload.id))).toBe("not-found");
  await sysop.change(setBinary(upload.id));
  expect((await propertiesOf(sysop, id)).image).toEqual({ type: "Binary", bytes: 9 });
  expect((await read()).body).toBe("the bytes");

  expect(await sysop.outcome(set(id, { image: null }))).toBe("invalid");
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
