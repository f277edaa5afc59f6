import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import iconv from "iconv-lite";
import { beforeAll, describe, expect, test } from "vitest";
import { board, folder, room } from "../support/commands.js";
import { serveDesk } from "../support/served-desk.ts";
import { zipOf } from "./communities.js";
import { counts, exportFile, freshPath, importFile, nodesUnder, placesUnder, tryImport } from "./transfer.ts";

let admin;

beforeAll(async () => {
  ({ admin } = await serveDesk());
});

const TREE = ["Music", "Music > AC/DC", "Music > Jazz, old", "Music > Jazz, old > Café", "Games"];

describe("each usual shape gives the same tree, and nothing more the second time", () => {
  test.each(
    Object.entries({
      "plain lines": TREE.join("\n"),
      "plain lines, leaves alone": "Music > AC/DC\nMusic > Jazz, old > Café\nGames\n",
      "numbered lines": `# Version 7\n${TREE.map((path, index) => `${index + 1} - ${path}`).join("\n")}`,
      "numbered lines, pasted from a document":
        "```\n1\u00a0–\u00a0Music > AC/DC\n2 – Music > Jazz, old > Café\n3 - Games\n```",
      "a path column": `PATH,Kind\n${TREE.map((path) => `"${path}",Folder`).join("\n")}`,
      "paths with slashes": 'path\n/Music/AC\\/DC\n"/Music/Jazz, old/Café"\n/Games',
      "a parent's path and a name": "path;name\nMusic;AC/DC\nMusic > Jazz, old;Café\n;Games",
      levels: "Level 1;Level 2;Level 3\nMusic;AC/DC;\nMusic;Jazz, old;Café\nGames;;",
      "indented levels": "Tier 1\tTier 2\tTier 3\nMusic\n\tAC/DC\n\tJazz, old\n\t\tCafé\nGames",
      "levels without a header": 'Music,AC/DC,\nMusic,"Jazz, old",Café\nGames,,',
      "children before parents": "Name;Parent_ID;ID\nCafé;3;4\nAC/DC;1;2\nJazz, old;1;3\nMusic;0;1\nGames;;5",
      "ids without a header": "4;3;Café\n2;1;AC/DC\n3;1;Jazz, old\n1;;Music\n5;;Games",
      "parents by name": "name\tparent\nMusic\nAC/DC\tMusic\nJazz, old\tMusic\nCafé\tJazz, old\nGames",
      "titles, comments and empty rows": `sep=;\nOur catalog;\n\n# of 2001\npath;description\n${TREE.join(";\n;\n# so\n")}`,
    }),
  )("%s", async (_, text) => {
    const into = freshPath();

    expect(counts(await importFile(admin, text, into))).toEqual([5, 0, 0]);
    expect(await placesUnder(admin, into)).toEqual(TREE);
    expect(counts(await importFile(admin, text, into))).toEqual([0, 0, 5]);
  });
});

describe("however it is saved, a table gives the same nodes", () => {
  const text =
    'path;description;price\nBücher;"Zwei\nZeilen; größer";1,50\nBücher > Café;Crème brûlée;1.200\n';

  test.each([
    ["UTF-8 with a mark", `\uFEFF${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["UTF-16", iconv.encode(text, "utf-16le", { addBOM: true })],
    ["UTF-16, big-endian and unmarked", iconv.encode(text, "utf-16be")],
    ["Windows-1252", iconv.encode(text, "windows-1252"), /^Line 2: .* windows-1252, which is a guess/],
    ["CP437", iconv.encode(text, "cp437"), /^Line 2: .* cp437, which is a guess/],
  ])("%s", async (_, bytes, warning) => {
    const into = freshPath();

    const { warnings } = await importFile(admin, bytes, into);

    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
    expect((await nodesUnder(admin, into)).map(({ place, properties }) => [place, properties])).toEqual([
      ["Bücher", { description: "Zwei\nZeilen; größer", price: 1.5 }],
      ["Bücher > Café", { description: "Crème brûlée", price: 1200 }],
    ]);
  });
});

test("other columns set the kind and properties, and one that means nothing is reported", async () => {
  const into = freshPath();
  const text = "Name,Type,GO WORD,readonly,Topics,Colour\nNews,board,news,yes,a; b,red\nLobby,room,,,,\n";

  const { warnings } = await importFile(admin, text, into);

  expect(warnings).toEqual(['A board has no property "Colour", so it is left out.']);
  expect((await nodesUnder(admin, into)).map(({ kind, properties }) => [kind, properties])).toEqual([
    ["board", { goWord: "news", readOnly: true, topics: ["a", "b"] }],
    ["room", {}],
  ]);
});

test("a comma before a no-break space is part of a name", async () => {
  const into = freshPath();

  await importFile(admin, "Shop\nShop > Tea,\u00a0green\n", into);

  expect(await placesUnder(admin, into)).toEqual(["Shop", "Shop > Tea,\u00a0green"]);
});

test("options settle what the file leaves open", async () => {
  const into = freshPath();
  const bytes = iconv.encode("Weg|Preis\nŁódź::Rynek|1.234\n", "iso-8859-2");
  const options = { encoding: "iso-8859-2", delimiter: "pipe", separator: "::", decimal: "comma" };

  const report = await importFile(admin, bytes, into, { ...options, skip: 1, columns: "path,price" });

  expect(report.warnings).toEqual([]);
  expect((await admin.node(`${into}/Łódź/Rynek`)).properties).toEqual({ price: 1234 });
});

test.each([
  ["an unclear number", "name;price\nA;1\nB;1,234", /line 3: "1,234" .* option "decimal"/],
  ["a price in words", "name,price\nA,cheap", /line 2: "cheap" in the column "price" must be number/],
  ["a price below zero", "name,price\nA,-2", /line 2: "-2" in the column "price" must be >= 0/],
  ["a bare decimal comma", "name,price\nA,1,50", /line 2: The row has 3 cells, but there are 2 columns/],
  ["an open quote", 'name,description\nA,\nB,"oops\nC,x', /line 3: A quote/],
  ["an open quote before another", 'name,description\nB,"oops\nC,"x"\n', /line 2: A quote/],
  ["a missing parent", "id,parent,name\n1,,A\n2,9,B", /line 3: No row has the id "9"/],
  ["a circle", "id,parent,name\n1,,A\n2,3,B\n3,2,C", /line 3: The parents of "B" run in a circle/],
  ["an id used twice", "id,parent,name\n1,,A\n1,,B", /line 3: The id "1" is on line 2 too/],
  ["a gap in the levels", "level 1,level 2,level 3\nA,,C", /line 2: "C" has an empty level above it/],
  ["an unknown kind", "name,kind\nA,folder\nB,gadget", /line 3: "gadget" is not a kind/],
  ["a kind in the wrong place", "path,kind\nA,room\nA > B,folder", /line 3: A room cannot hold a folder/],
  ["a bad name, late in a long file", `path\n${"A > B\n".repeat(3000)}A > ..`, /line 3002: ".." cannot be/],
  ["no names", "id,price\n1,2", /line 1: No column holds the names/],
  ["two encodings", Buffer.from("name\ncaf\xc3\xa9\nth\xe9\n", "latin1"), /line 3: This line is not UTF-8/],
  [
    "a workbook",
    await zipOf({ "[Content_Types].xml": "<Types/>", "xl/workbook.xml": "<workbook/>" }),
    /line \d+: .* not a text file/,
  ],
])("%s is refused with its line, and nothing is written", async (_, text, detail) => {
  const head = await admin.head();

  const problem = await tryImport(admin, text, freshPath(), { format: "csv" });

  expect(problem.detail).toMatch(detail);
  expect(await admin.head()).toBe(head);
});

test("the warnings of a long file stay few, and say how many more there are", async () => {
  const { warnings } = await importFile(admin, "A > B\n".repeat(1001), freshPath());

  expect([warnings.length, warnings.at(-1)]).toEqual([101, "900 more warnings are not shown."]);
});

test("an edited export renames, moves, sets, clears and adds, on the nodes that it came from", async () => {
  const top = freshPath();
  const properties = { description: "Old", category: "Sport" };
  await admin.change(folder(top), folder(`${top}/A`), folder(`${top}/B`), room(`${top}/B/Lobby`));
  const chess = await admin.make(board(`${top}/A/Chess`, { properties }));
  const [a, edited, b, lobby] = parse(await exportFile(admin, top, "csv"), { bom: true, columns: true });
  Object.assign(edited, { name: "Draughts", parent: b.id, description: "New", category: "" });
  const text = stringify([{ ...a, name: "Z" }, edited, b, lobby, { parent: a.id, name: "Added" }], {
    header: true,
  });

  expect(counts(await importFile(admin, text, top))).toEqual([1, 2, 2]);
  expect(await placesUnder(admin, top)).toEqual(["Z", "Z > Added", "B", "B > Lobby", "B > Draughts"]);
  expect((await admin.node(chess)).properties).toEqual({ description: "New" });
  expect(counts(await importFile(admin, text, "/"))).toEqual([0, 0, 5]);
});

test("an export from another site leaves alone the nodes that have the same ids here", async () => {
  const [here, there] = [(await serveDesk()).admin, (await serveDesk()).admin];
  await here.change(folder("/Ours"));
  await there.change(folder("/Theirs"));

  await importFile(here, await exportFile(there, "/", "csv"), "/");

  expect(await here.names("root")).toEqual(["Ours", "Theirs"]);
});

test("formulas are exported as text, and come back as they were", async () => {
  const [top, copy] = [freshPath(), freshPath()];
  const names = ["=1+1", "+1", "-1", "@SUM(A1)", "'=quoted", "a;=b"];
  await admin.change(folder(top), ...names.map((name) => folder(`${top}/${name}`)));

  const bytes = await exportFile(admin, top, "csv");
  await importFile(admin, bytes, copy);

  const cells = parse(bytes, { bom: true, columns: true }).map(({ name }) => name);
  expect(cells).toEqual(["'=1+1", "'+1", "'-1", "'@SUM(A1)", "''=quoted", "a;=b"]);
  expect(bytes.toString()).toContain(',"a;=b",');
  expect(await placesUnder(admin, copy)).toEqual(names);
});
