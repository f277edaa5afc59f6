import { beforeEach, expect, test } from "vitest";
import { content, define, typed } from "../../content/repository.js";
import { folder, remove, restore, set } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

const PRODUCT = define("Product", [
  { name: "price", type: "Decimal", mandatory: true, constraints: ["[0,1000)"] },
  { name: "stock", type: "Long", default: 0 },
  { name: "size", type: "String", constraints: ["S", "M", "X+L"] },
  { name: "tags", type: "String", multiple: true },
]);
const product = (path, properties) => content(path, { "jcr:primaryType": "Product", ...properties });

let admin;
let sysop;

beforeEach(async () => {
  const site = await given(folder("/Shop"), PRODUCT);
  [admin, sysop] = [site.admin, site.as("sysop")];
});

test("plain values take their definition's type, and defaults are filled in", async () => {
  const id = await sysop.make(product("/Shop/Modem", { price: "19.90", tags: "retro" }));

  expect(sysop.node(id).properties).toEqual({
    "jcr:primaryType": "Product",
    price: typed("Decimal", "19.90"),
    stock: 0,
    tags: ["retro"],
  });
  expect(await sysop.decide(set(id, { price: null }))).toMatchObject({
    code: "invalid",
    detail: 'The property "price" is mandatory.',
  });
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
  expect(await sysop.decide(product("/Shop/Bad", properties))).toEqual(refused("invalid", sentence));
});

test("a node's type and mixins can be set, changed and removed, and no property goes in silence", async () => {
  const id = await sysop.make(content("/Shop/Cable", { price: "999.99999999999999999999" }));

  await sysop.change(
    set(id, { "jcr:primaryType": "Product", "jcr:mixinTypes": ["mix:title"], "jcr:title": "T" }),
  );
  expect(sysop.node(id).properties.price).toEqual(typed("Decimal", "999.99999999999999999999"));
  expect(await sysop.outcome(set(id, { "jcr:mixinTypes": null }))).toBe("invalid");
  await sysop.change(set(id, { "jcr:mixinTypes": null, "jcr:title": null }));
  await sysop.change(set(id, { "jcr:primaryType": null, colour: "grey" }));

  expect(Object.keys(sysop.node(id).properties)).toEqual(["price", "stock", "colour"]);
});

test("a subtype inherits, and the standard types record who made a node by id alone", async () => {
  await admin.change(
    define("Book", [{ name: "isbn", type: "String" }], { supertypes: ["Product", "mix:created"] }),
  );

  expect(await sysop.outcome(content("/Shop/Manual", { "jcr:primaryType": "Book" }))).toBe("invalid");
  const id = await sysop.make(content("/Shop/Manual", { "jcr:primaryType": "Book", price: 5 }));
  const { properties, createdAt } = sysop.node(id);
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
  expect((await admin.decide(command)).detail).toContain(sentence);
});

test("a standard type cannot be removed", async () => {
  expect(await admin.decide({ type: "RemoveNodeType", name: "nt:file" })).toEqual(
    refused("invalid", "is built in"),
  );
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

  expect(await admin.decide(stricter)).toMatchObject({
    code: "type-in-use",
    detail:
      'This change to Event would break /Fair ("day" is mandatory). Change or delete those nodes first.',
  });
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

  expect((await admin.decide(restore("/Notes"))).detail).toContain("/Notes/one no longer fits its type");
});
