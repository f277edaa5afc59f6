import { SaxesParser } from "saxes";
import { beforeAll, expect, test } from "vitest";
import { board, folder, makePrivate, remove, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";
import {
  content,
  exportXml,
  importXml,
  propertiesOf,
  svNode,
  svProperty,
  treeOf,
  typed,
} from "./repository.js";

const uuid = (value) => svProperty("jcr:uuid", "String", value);

/** A shelf that refers forwards to a book on it. */
function shelf(id, title = "First") {
  return svNode(
    "shelf",
    [uuid(`${id}-shelf`), svProperty("best", "Reference", `${id}-book`)],
    svNode("book", [uuid(`${id}-book`), svProperty("title", "String", title)]),
  );
}

let site;
let admin;

beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
});

test("what real exports get up to is kept, with warnings", async () => {
  const xml = svNode(
    "cms:page",
    [
      svProperty("jcr:primaryType", "Name", "cms:Page"),
      svProperty("twice", "String", "first"),
      svProperty("twice", "String", "second"),
      svProperty("several", "long", "1", "2"),
      svProperty("none", "Date"),
      svProperty("blank", "Date", ""),
      svProperty("raw", "String", " <![CDATA[<b>]]> "),
      svProperty("history", "Reference", "elsewhere"),
    ],
    svNode("item", [svProperty("n", "Long", "1")]),
    svNode("Item"),
    svNode("item", [svProperty("n", "Long", "2")]),
  );

  expect(await importXml(admin, xml, "/Real")).toMatchObject({
    created: 4,
    warnings: [
      'Line 4: "twice" is repeated. The last one counts.',
      "Node types that are not defined here are kept, and not checked: cms:Page.",
      "Prefixes that the file does not declare are kept as they are: cms.",
      "Strong references to nodes that are neither in the file nor here are kept: elsewhere.",
      'Line 7: "blank" has an empty value, which its type cannot hold. It is left out.',
    ],
  });
  expect(await propertiesOf(admin, "/Real/cms:page")).toEqual({
    "jcr:primaryType": "cms:Page",
    twice: "second",
    several: [1, 2],
    none: typed("Date", []),
    raw: " <b> ",
    history: typed("Reference", "elsewhere"),
  });
  expect(await propertiesOf(admin, "/Real/cms:page/item[2]")).toEqual({ n: 2 });
  expect(await admin.outcome(set("/Real/cms:page", { anything: "goes" }))).toBe("ok");
});

test("the document view has escapes, AEM's values, lists by definition, and text", async () => {
  const xml = String.raw`<My_x0020_Page xmlns:j="http://www.jcp.org/jcr/1.0" j:mixinTypes="mix:created mix:title"
    j:created="2020-01-02T03:04:05.000+01:00" on="{Date}2021-01-02T03:04:05.000-08:00" sizes="{Long}[1,2]"
    tags="[a\,b,c]" none="[]" _x0031_st="\[not a list]" path="C:\dir" other="{Colour}red">Hi <b/></My_x0020_Page>`;
  await importXml(admin, xml, "/Doc");

  expect(await propertiesOf(admin, "/Doc/My Page")).toEqual({
    "jcr:mixinTypes": ["mix:created", "mix:title"],
    "jcr:created": typed("Date", "2020-01-02T03:04:05.000+01:00"),
    on: typed("Date", "2021-01-02T03:04:05.000-08:00"),
    sizes: [1, 2],
    tags: ["a,b", "c"],
    none: [],
    "1st": "[not a list]",
    path: "C:\\dir",
    other: "{Colour}red",
  });
  expect((await admin.children("/Doc/My Page")).map(({ name, properties }) => [name, properties])).toEqual([
    ["jcr:xmltext", { "jcr:xmlcharacters": "Hi " }],
    ["b", {}],
  ]);
});

test.each([
  ["jcr", {}],
  ["jcr-document", { values: "typed" }],
])("awkward names and values come back from %s as they were", async (format, options) => {
  const properties = {
    "a b": ' <&>"\r\n\t]]> ',
    "un:declared": "_x0020_",
    xmlns: "{Long}5",
    "9:😀": ["", "a,b\\", "[c]"],
    one: [""],
    bell: ["\u0007"],
    exact: typed("Decimal", "1.10"),
  };
  const id = await admin.make(content(`/_x0020_ <${format}>`, properties));
  const upload = await admin.ok("POST", "/content", { body: "bytes".repeat(100_001) });
  await admin.change({ type: "SetBinary", node: id, property: "file", content: [upload.id, upload.id] });

  const xml = await exportXml(admin, id, format, options);
  new SaxesParser({ xmlns: true }).write(xml).close();
  await importXml(admin, xml, `/Back ${format}`);

  const [[back], original] = [await admin.children(`/Back ${format}`), await admin.node(id)];
  expect([back.name, back.properties]).toEqual([original.name, original.properties]);
  expect(back.content["file[2]"].sha256).toBe(upload.sha256);
});

test("the plain document view is the standard's, with the namespaces that were imported", async () => {
  await importXml(admin, '<a xmlns:x="urn:x"><x:b n="{Long}5" tags="[one two,three]"/></a>', "/Plain");

  expect(await exportXml(admin, "/Plain/a/x:b", "jcr-document")).toMatch(
    /^<\?xml .*\n<x:b .* xmlns:x="urn:x" n="5" tags="one_x0020_two three"\/>\n$/,
  );
});

test("the encoding is the one that the file declares or marks", async () => {
  await importXml(
    admin,
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><é/>', "latin1"),
    "/Encoded",
  );
  await importXml(admin, Buffer.from("\uFEFF<ü/>", "utf16le"), "/Encoded");

  expect(await admin.names("/Encoded")).toEqual(["é", "ü"]);
});

test.each([
  ['<!DOCTYPE a [<!ENTITY x "text">]>\n<a b="&x;"/>', "A DOCTYPE is not accepted"],
  ['<a b="&nbsp;"/>', "At line 1, column 12: This is not well-formed XML: undefined entity"],
  ["<a>\n<b>", "unclosed tag"],
  [svNode("a", [svProperty("n", "Long", "1.5")]), 'At line 2: The property "n" must be a whole number'],
  [svNode("a", [svProperty("n", "Integer", "1")]), '"Integer" is not one of JCR\'s property types'],
  [svNode("a", [svProperty("n", "Binary", "not base64!")]), "is not valid Base64"],
  [svNode("a", [], svNode("b"), svProperty("n", "Long", "1")), "must come before the child nodes"],
  [svNode("a", [uuid("u")], svNode("b", [uuid("u")])), 'At line 3: The UUID "u" is at line 1 too'],
  [svNode("a", [], svNode("..")), 'At line 2: ".." cannot be a node\'s name'],
  [
    '<a>\n<b jcr:primaryType="nt:folder" c="d"/></a>',
    'At line 2: The property "c" is not one that nt:folder has',
  ],
  ["<a>".repeat(200) + "</a>".repeat(200), "the limit treeDepth"],
])("a faulty file is refused, and nothing of it is written: %#", async (xml, sentence) => {
  const head = await admin.head();

  expect((await importXml(admin, xml, "/Faulty")).detail).toContain(sentence);
  expect(await admin.head()).toBe(head);
});

test("a changed file updates what an earlier run made, in the file's order", async () => {
  await importXml(admin, '<list><a n="1"/><c/></list>', "/Again");

  expect(await importXml(admin, '<list><a n="2"/><b/><c/></list>', "/Again")).toMatchObject({
    created: 1,
    updated: 2,
    skipped: 1,
  });
  expect(await admin.names("/Again/list")).toEqual(["a", "b", "c"]);
  expect(await propertiesOf(admin, "/Again/list/a")).toEqual({ n: "2" });
});

test("a UUID that is taken is refused by default, but not once its holder is in the trash", async () => {
  await importXml(admin, shelf("r"), "/Refuse");

  expect(await importXml(admin, shelf("r"), "/Refuse 2")).toMatchObject({
    code: "uuid-taken",
    detail: expect.stringContaining('"r-shelf" belongs to /Refuse/shelf already'),
  });
  await admin.change(remove("/Refuse"));
  expect(await importXml(admin, shelf("r"), "/Refuse 2")).toMatchObject({ created: 2 });
});

test("with new ids, references inside the file follow, and a second run changes nothing", async () => {
  await importXml(admin, shelf("n"), "/New");
  await importXml(admin, shelf("n"), "/New 2", { uuids: "new" });
  const book = (await propertiesOf(admin, "/New 2/shelf/book"))["jcr:uuid"];

  expect(book).toMatch(/^[0-9a-f-]{36}$/);
  expect((await propertiesOf(admin, "/New 2/shelf")).best).toEqual(typed("Reference", book));
  expect(await importXml(admin, shelf("n"), "/New 2", { uuids: "new" })).toMatchObject({
    created: 0,
    skipped: 2,
  });
});

test("a replaced node keeps its id and what refers to it, and is otherwise the file's", async () => {
  await importXml(admin, shelf("p"), "/Replace");
  const { id } = await admin.node("/Replace/shelf/book");
  await admin.change(
    content("/Replace/shelf/extra"),
    set(id, { local: true }),
    content("/Replace/fan", { of: typed("Reference", id) }),
  );

  await importXml(admin, shelf("p", "Second"), "/Replace 2", { uuids: "replace" });

  expect(await admin.names("/Replace")).toEqual(["fan"]);
  expect((await admin.children("/Replace 2/shelf")).map((node) => [node.id, node.properties])).toEqual([
    [id, { "jcr:uuid": "p-book", title: "Second" }],
  ]);
  expect(await admin.outcome(remove("/Replace 2"))).toBe("referenced");
});

test("an import of several parts, with references across them, is undone as a whole", async () => {
  const ring = Array.from({ length: 600 }, (_, n) =>
    svNode(`n${n}`, [uuid(`ring-${n}`), svProperty("across", "Reference", `ring-${(n + 300) % 600}`)]),
  );
  await admin.change(folder("/Ring"));
  const { job, created } = await importXml(admin, svNode("ring", [], ...ring), "/Ring");
  expect(created).toBe(601);
  expect((await admin.all("/audit", { job })).length).toBeGreaterThan(1);

  await admin.change({ type: "Undo", job });
  await expect.poll(() => admin.names("/Ring"), { timeout: 30_000 }).toEqual([]);
});

test("a sysop can neither replace, learn of nor export what is hidden from them", async () => {
  await importXml(admin, shelf("h"), "/Rights/Hidden");
  await admin.change(makePrivate("/Rights/Hidden"), content("/Rights/open"), board("/Rights/Talk"));
  const sysop = await site.member("sysop", { "/Rights": "sysop" });

  expect((await importXml(sysop, shelf("h"), "/Rights", { uuids: "replace" })).detail).toBe(
    'At line 1: The UUID "h-shelf" belongs to another node already. Set the option "uuids" to new.',
  );
  expect(treeOf(await exportXml(sysop, "/Rights")).children.map(({ name }) => name)).toEqual(["open"]);
  expect(await sysop.outcomeOfGet("/exports", { node: "/Rights/Talk", format: "jcr" })).toBe("invalid");
  expect((await importXml(sysop, '<a goWord="mine"/>', "/Rights")).code).toBe("forbidden");
});

test("the public site shows a node's properties as text, and its references as links", async () => {
  await importXml(admin, shelf("s", "&lt;b&gt;Bold"), "/Public");
  const pageAt = async (path) => {
    const headers = { Authorization: `Bearer ${admin.token}` };
    return (await fetch(`${site.url}/site${path}`, { headers })).text();
  };

  expect(await pageAt("/Public/shelf/book")).toContain("<dt>title</dt><dd>&lt;b&gt;Bold</dd>");
  expect(await pageAt("/Public/shelf")).toMatch(/<dt>best<\/dt><dd><a href="[^"]*\/book">book<\/a>/);
});

test("the site is sound after all that", async () => {
  expect(await site.sysop("verify")).toMatchObject({ code: 0 });
});
