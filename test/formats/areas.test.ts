import iconv from "iconv-lite";
import { beforeAll, expect, test } from "vitest";
import { guessEncoding } from "../../formats/text/guess-encoding.ts";
import { serveDesk } from "../support/served-desk.ts";
import { counts, exportFile, freshPath, importFile, nodesUnder } from "./transfer.ts";

let admin;

beforeAll(async () => {
  ({ admin } = await serveDesk());
});

async function areasUnder(path) {
  return (await nodesUnder(admin, path)).map(({ place, properties }) => [place, properties.description]);
}

test("a list as people keep it: comments, rules, dashes, file echoes and a DOS ending", async () => {
  const into = freshPath();
  const lines = [
    "; Echo list",
    "% More",
    "=======",
    "",
    "COOKING - Recipes - old and new",
    "  BBS.ADS\tAdverts",
  ];
  const text = [...lines, "Area NODEDIFF  0  !*&  Weekly changes", "QUIET", "\x1a"].join("\r\n");

  const report = await importFile(admin, text, into);

  expect([report.format, report.warnings]).toEqual(["areas", []]);
  expect(await areasUnder(into)).toEqual([
    ["COOKING", "Recipes - old and new"],
    ["BBS.ADS", "Adverts"],
    ["NODEDIFF", "Weekly changes"],
    ["QUIET", undefined],
  ]);
});

test("dotted names nest, a later list updates, and the export is the list again", async () => {
  const into = freshPath();
  const list = "comp.lang.c\tThe C language\ncomp.lang.c.moderated\t- - Calmer\nrec.games\n";
  await importFile(admin, list.replace("The C language", "Old"), into);

  expect(counts(await importFile(admin, list, into))).toEqual([0, 1, 5]);
  expect(await areasUnder(into)).toEqual([
    ["comp", undefined],
    ["comp > lang", undefined],
    ["comp > lang > c", "The C language"],
    ["comp > lang > c > moderated", "- Calmer"],
    ["rec", undefined],
    ["rec > games", undefined],
  ]);
  expect(String(await exportFile(admin, into, "areas"))).toBe(list);
});

test("lines in several encodings are all kept, and each guess is reported", async () => {
  const into = freshPath();
  const lines = [
    ["utf-8", "ONE", "Blåbær og fløte"],
    ["cp437", "TWO", "Grüße aus Köln"],
    ["koi8-r", "THREE", "Разговоры о погоде"],
    ["cp437", "FOUR", "Café für Bäcker"],
    ["big5", "FIVE", "電腦與網路的討論區"],
  ];
  const bytes = Buffer.concat(
    lines.map(([encoding, tag, text]) => iconv.encode(`${tag} ${text}\n`, encoding)),
  );

  const { warnings } = await importFile(admin, bytes, into);

  expect(await areasUnder(into)).toEqual(lines.map(([, tag, text]) => [tag, text]));
  expect(warnings.map((warning) => warning.split(", which")[0])).toEqual([
    "Lines 2 and 4: not UTF-8, so read as cp437",
    "Line 3: not UTF-8, so read as koi8-r",
    "Line 5: not UTF-8, so read as big5",
  ]);
});

test.each([
  ["windows-1252", "Café"],
  ["windows-1252", "Größe"],
  ["windows-1252", "It’s “free” – only 5 €"],
  ["windows-1252", "São Paulo, informações"],
  ["windows-1252", "Électronique à côté"],
  ["cp437", "Café"],
  ["cp437", "München"],
  ["cp437", "Español, años"],
  ["cp437", "═══ News ═══"],
  ["windows-1250", "Zażółć gęślą jaźń"],
  ["windows-1250", "Příliš žluťoučký kůň"],
  ["windows-1251", "Книги и журналы"],
  ["cp866", "Книги и журналы"],
  ["koi8-r", "Книги и журналы"],
  ["windows-1253", "Βιβλία και περιοδικά"],
  ["gb18030", "关于计算机的讨论"],
  ["shift_jis", "コンピュータの話題"],
  ["euc-jp", "コンピュータの話題"],
  ["euc-kr", "컴퓨터에 대한 이야기"],
])("a few words in %s are enough to read them: %s", (encoding, text) => {
  const bytes = iconv.encode(text, encoding);

  expect(iconv.decode(bytes, guessEncoding(bytes))).toBe(text);
});

test("a stray byte spoils one character of a UTF-8 line, and not the line", async () => {
  const into = freshPath();
  const bytes = Buffer.concat([Buffer.from("BOOKS Bücher für Bäcker "), Buffer.of(0xe9, 0x0a)]);

  expect((await importFile(admin, bytes, into)).warnings).toEqual([
    expect.stringMatching(/^Line 1: a damaged/),
  ]);
  expect(await areasUnder(into)).toEqual([["BOOKS", "Bücher für Bäcker \uFFFD"]]);
});

test("Chinese that happens to be valid UTF-8 is read like the rest of its hierarchy", async () => {
  const into = freshPath();

  await importFile(admin, iconv.encode("cn.a\t关于计算机的讨论\ncn.b\t医学\n", "gb18030"), into);

  expect((await areasUnder(into)).at(-1)).toEqual(["cn > b", "医学"]);
});
