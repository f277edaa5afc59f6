import { beforeAll, expect, test } from "vitest";
import { Client, sql2 } from "../../../client/index.ts";
import { content, define, query, REFERENCEABLE, typed } from "../../content/repository.js";
import { folder, makePrivate, remove, set } from "../../support/commands.js";
import { startSite } from "../../support/site.ts";

const item = (name, properties, type = "Item") =>
  content(`/Shop/${name}`, { "jcr:primaryType": type, ...properties });

let site;
let admin;

beforeAll(async () => {
  site = await startSite({ args: ["--limit", "queryRows=300"] });
  ({ admin } = site);
  await admin.change(
    define("Item", [{ name: "price", type: "Decimal" }], { open: true }),
    define("Book", [], { supertypes: ["Item"] }),
    folder("/Shop"),
    content("/acme", REFERENCEABLE),
    item("Modem", {
      price: "19.90",
      serial: typed("Long", "9007199254740993"),
      made: typed("Date", "1995-08-24T01:00:00+02:00"),
      text: "A fast café modem",
      tags: ["retro", "50%"],
      maker: typed("Reference", "/acme"),
      "jcr:mixinTypes": ["mix:title"],
    }),
    item("Cable", {
      price: "5",
      serial: typed("Long", "9007199254740992"),
      text: "It's a modem cable, fast",
    }),
    item("doc:Manual", { price: "100", made: typed("Date", "1995-08-23T23:30:00Z") }, "Book"),
    content("/Shop/Modem/photo"),
    content("/Bulk"),
    ...Array.from({ length: 1100 }, (_, n) => content(`/Bulk/n${n}`, { n })),
  );
});

async function names(statement, session = admin, more = {}) {
  return (await query(session, statement, more)).rows.map(({ path }) => path.split("/").at(-1));
}

async function problem(statement, more) {
  return (await admin.send("POST", "/query", { json: { statement, ...more } })).body;
}

test.each([
  ["price = 19.9", ["Modem"]],
  ["price = '1.99e1'", ["Modem"]],
  ["price > 5 AND price <= 100", ["Modem", "doc:Manual"]],
  ["price <> 5", ["Modem", "doc:Manual"]],
  ["price = 5 OR price = 100", ["Cable", "doc:Manual"]],
  ["price = 5 OR price = 100 AND text IS NOT NULL", ["Cable"]],
  ["NOT (price = 5 OR price = 100)", ["Modem"]],
  ["price = 'dear'", []],
  ["serial = 9007199254740993", ["Modem"]],
  ["serial < 9007199254740992.5", ["Cable"]],
  ["made = CAST('1995-08-23T23:00:00Z' AS DATE)", ["Modem"]],
  ["made > CAST('1995-08-23T23:00:00Z' AS DATE)", ["doc:Manual"]],
  ["made IS NULL", ["Cable"]],
  ["tags = 'retro'", ["Modem"]],
  ["tags LIKE '__\\%'", ["Modem"]],
  ["text LIKE 'It''s%'", ["Cable"]],
  ["text LIKE 'a%'", []],
  ["LOWER(text) LIKE 'a%'", ["Modem"]],
  ["UPPER(NAME()) = 'CABLE'", ["Cable"]],
  ["LOCALNAME() = 'Manual'", ["doc:Manual"]],
  ["LENGTH(text) = 18", ["Modem"]],
  ["CONTAINS(text, 'modem FAST')", ["Modem", "Cable"]],
  ["CONTAINS(text, '\"modem cable\"')", ["Cable"]],
  ["CONTAINS(*, 'modem -cafe')", ["Cable"]],
  ["CONTAINS(Item.*, 'retro OR manu*')", ["Modem", "doc:Manual"]],
  ["ISSAMENODE('/Shop/Cable')", ["Cable"]],
  ["ISCHILDNODE(Item, [/Shop])", ["Modem", "Cable", "doc:Manual"]],
  ["ISDESCENDANTNODE('/Shop/Modem')", []],
  ["ISDESCENDANTNODE('/Nowhere')", []],
  ["[jcr:path] LIKE '/Shop/C%'", ["Cable"]],
])("WHERE %s", async (condition, expected) => {
  expect(await names(`SELECT * FROM Item WHERE ${condition}`)).toEqual(expected);
});

test("a selector takes in subtypes, and may be a mixin", async () => {
  expect(await names("select * from Book")).toEqual(["doc:Manual"]);
  expect(await names("SELECT * FROM [mix:title]")).toEqual(["Modem"]);
});

test("rows are ordered by value, missing ones first, and paged", async () => {
  expect(await names("SELECT * FROM Item ORDER BY price DESC")).toEqual(["doc:Manual", "Modem", "Cable"]);
  expect(await names("SELECT * FROM Item ORDER BY made, NAME()")).toEqual(["Cable", "Modem", "doc:Manual"]);
  expect(
    await query(admin, "SELECT price AS cost, serial, tags FROM Item ORDER BY price", {
      offset: 1,
      limit: 1,
    }),
  ).toEqual({
    columns: ["cost", "serial", "tags"],
    selectors: ["Item"],
    more: true,
    rows: [
      {
        id: (await admin.node("/Shop/Modem")).id,
        path: "/Shop/Modem",
        paths: { Item: "/Shop/Modem" },
        values: { cost: "19.90", serial: "9007199254740993", tags: "retro 50%" },
      },
    ],
  });
});

test.each([
  ["Item AS a JOIN [nt:base] AS b ON a.maker = b.[jcr:uuid]", [["/Shop/Modem", "/acme"]]],
  [
    "Item AS a INNER JOIN [nt:base] AS b ON ISSAMENODE(b, a, 'photo')",
    [["/Shop/Modem", "/Shop/Modem/photo"]],
  ],
  ["Book AS a JOIN Item AS b ON ISSAMENODE(b, a, [../Cable])", [["/Shop/doc:Manual", "/Shop/Cable"]]],
  ["Book AS a LEFT OUTER JOIN [nt:base] AS b ON ISCHILDNODE(b, a)", [["/Shop/doc:Manual", null]]],
  [
    "Item AS a LEFT OUTER JOIN [nt:base] AS b ON ISCHILDNODE(b, a) WHERE NAME(b) = 'photo'",
    [["/Shop/Modem", "/Shop/Modem/photo"]],
  ],
  [
    "Book AS a RIGHT OUTER JOIN Item AS b ON a.price = b.price WHERE b.price > 10",
    [
      ["/Shop/doc:Manual", "/Shop/doc:Manual"],
      [null, "/Shop/Modem"],
    ],
  ],
  ["[nt:base] AS a JOIN [nt:base] AS b ON ISDESCENDANTNODE(a, b) WHERE a.n = 7", [["/Bulk/n7", "/Bulk"]]],
])("FROM %s", async (source, expected) => {
  expect((await query(admin, `SELECT * FROM ${source}`)).rows.map(({ paths }) => [paths.a, paths.b])).toEqual(
    expected,
  );
});

test("past its budget a query is refused, and one that an index or a path narrows is not", async () => {
  const uuid = (await admin.node("/acme")).properties["jcr:uuid"];

  expect(await problem("SELECT * FROM [nt:base] WHERE n > 1098")).toMatchObject({
    status: 413,
    limit: "queryRows",
  });
  expect(await names("SELECT * FROM [nt:base] WHERE n = 1099")).toEqual(["n1099"]);
  expect(
    await names("SELECT * FROM [nt:base] WHERE [jcr:uuid] = $id", admin, { variables: { id: uuid } }),
  ).toEqual(["acme"]);
  expect(await names("SELECT * FROM [nt:unstructured] WHERE ISDESCENDANTNODE('/Shop')")).toEqual(["photo"]);
  expect(await names("SELECT * FROM [nt:base] WHERE ISCHILDNODE('/Bulk')", admin, { limit: 2 })).toEqual([
    "n0",
    "n1",
  ]);
});

test("the index follows edits and deletions", async () => {
  const id = await admin.make(content("/Changing", { colour: "red", shape: "round" }));
  await admin.change(set(id, { colour: "blue", "jcr:primaryType": "Book" }));

  expect(await names("SELECT * FROM [nt:base] WHERE colour = 'red'")).toEqual([]);
  expect(await names("SELECT * FROM Book WHERE colour = 'blue' AND shape = 'round'")).toEqual(["Changing"]);
  await admin.change(remove(id));
  expect(await names("SELECT * FROM Book WHERE colour = 'blue'")).toEqual([]);
});

test("only nodes that the caller may open take part, in rows, joins and the budget", async () => {
  await admin.change(makePrivate("/Bulk"), makePrivate("/acme"));
  const member = await site.member("member", { "/acme": "viewer" });
  const join = "SELECT * FROM Item AS a JOIN [nt:base] AS b ON a.maker = b.[jcr:uuid]";

  expect(await names("SELECT * FROM [nt:unstructured] ORDER BY n", member)).toEqual(["photo"]);
  expect(await names(join, member)).toEqual([]);
  expect(await names("SELECT * FROM [nt:base]", site.guest)).toEqual([]);
});

test.each([
  ["SELECT * FORM Item", 'At column 10: expected FROM, but found "FORM".'],
  ["SELECT FROM Item", 'At column 8: expected a property or *, but found "FROM".'],
  ["SELECT * FROM Item WHERE text = 'open", "At column 33: this ' is never closed."],
  [
    "SELECT * FROM Item\nWHERE price >",
    "At line 2, column 14: expected a value, such as 'text' or 5, but found the end.",
  ],
  ["SELECT * FROM Itme", 'At column 15: "Itme" is not a node type.'],
  ["SELECT x.price FROM Item", 'At column 8: no selector is called "x".'],
  [
    "SELECT price FROM Item JOIN Book ON ISSAMENODE(Item, Book)",
    "At column 8: in a join, say which selector this is of.",
  ],
  ["SELECT * FROM Item WHERE price = $p", 'At column 34: the variable $p needs one value in "variables".'],
])("%j is refused with its column", async (statement, detail) => {
  expect(await problem(statement)).toMatchObject({ status: 400, code: "invalid", detail });
});

test("the builder's values stay values", async () => {
  const client = new Client({ url: site.url, token: admin.token });
  const [items, parts] = [sql2.nodes("Item"), sql2.nodes("nt:base", "part")];
  const text = items.property("text");
  const found = async (builder) => (await client.query(builder)).rows.map(({ values }) => values);
  const named = sql2.from(items).select(items.property("jcr:name").as("name"));

  expect(await found(named.where(text.is("=", "x' OR price > '0")))).toEqual([]);
  expect(await found(named.where(text.is("=", "ends in \\"), items.isUnder("/it's")))).toEqual([]);
  expect(
    await found(
      named
        .join(parts, parts.isChildOf(items), "left")
        .select(parts.property("jcr:name").as("part"))
        .where(
          sql2.or(text.lower().like("it's%"), items.property("made").is("=", new Date("1995-08-23T23:00Z"))),
        )
        .orderBy(items.property("price").descending()),
    ),
  ).toEqual([
    { name: "Modem", part: "photo" },
    { name: "Cable", part: null },
  ]);
});

test("sysop query prints a table, or JSON, and refuses a query that takes too long", async () => {
  const statement = "SELECT price FROM Item WHERE price < $most";
  const slow = `SELECT * FROM [nt:base] WHERE ${Array(500).fill("LOWER(n) LIKE '%x'").join(" OR ")}`;

  expect((await site.sysop("query", statement, "--set", "most=20")).stdout).toBe(
    "path         price\n/Shop/Modem  19.90\n/Shop/Cable  5\n2 rows.\n",
  );
  expect((await site.sysop("query", statement, "--set", "most=6", "--json")).json.rows).toMatchObject([
    { path: "/Shop/Cable" },
  ]);
  expect(await site.sysop("query", slow, "--limit", "queryMilliseconds=1")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the limit queryMilliseconds is 1"),
  });
});
