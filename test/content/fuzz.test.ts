import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { openDesk } from "../../cli/wiring/open-desk.ts";
import { foundIfEmpty, readingOf } from "../../cli/wiring/site.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { Refused } from "../../domain/refusal.ts";
import { runQuery } from "../../editors/content/query/run-query.ts";
import { planImport } from "../../formats/import-plan.ts";
import { spoolSource } from "../../formats/source.ts";
import { openStores } from "../../stores/open-stores.ts";
import { embeddedStores } from "../support/backend.ts";
import { atEnd } from "../support/scratch.ts";
import { svNode, svProperty } from "./repository.js";

const SEED = 8;

const FILES = [
  svNode(
    "top",
    [
      svProperty("jcr:primaryType", "Name", "nt:unstructured"),
      svProperty("jcr:uuid", "String", "u1"),
      svProperty("n", "Long", "5", "6"),
      svProperty("d", "Date", "2020-01-02T03:04:05.000+01:00"),
      svProperty("b", "Binary", "AAEC"),
    ],
    svNode("a", [svProperty("r", "Reference", "u1"), svProperty("n", "Decimal", "5.0")]),
    svNode("a", [svProperty("s", "String", "some &amp; text")]),
  ),
  '<?xml version="1.0" encoding="UTF-8"?><x:doc xmlns:x="urn:x" n="{Long}[1,2]" jcr:mixinTypes="mix:title">' +
    '<f_x0020_g jcr:primaryType="nt:resource" jcr:data="AAEC"/>text<![CDATA[<]]></x:doc>',
];

const STATEMENTS = [
  "SELECT a.n AS m, a.* FROM [nt:base] AS a WHERE a.n >= 5 AND NOT (LOWER(a.s) LIKE '%t_' OR a.b IS NULL) ORDER BY a.n DESC, NAME(a)",
  "SELECT * FROM [nt:base] AS a LEFT OUTER JOIN [nt:unstructured] AS b ON a.r = b.[jcr:uuid] WHERE ISDESCENDANTNODE(a, [/top])",
  "SELECT * FROM [nt:base] AS a RIGHT OUTER JOIN [nt:base] AS b ON ISSAMENODE(a, b, 'a[2]') JOIN [nt:base] AS c ON ISCHILDNODE(c, b)",
  "SELECT d FROM [nt:base] WHERE d < CAST('2021-01-01' AS DATE) OR CONTAINS(*, \"some -thing\") OR LENGTH(b) = $v",
];

const ODDITIES = [
  "",
  " ",
  "__proto__",
  "constructor",
  "\0",
  "\uD800",
  "😀",
  "1e9999",
  "-0",
  "NaN",
  "\\",
  "_xD800_",
  "&#0;",
  "/",
  "*",
];

/** Sound texts with a few pieces dropped, or swapped for other pieces. That gets further in than noise does. */
function damaged(texts) {
  const piecesOf = (text) => text.match(/[\w:]+|[\s\S]/g);
  const piece = fc.oneof(fc.constantFrom(...new Set(texts.flatMap(piecesOf))), fc.constantFrom(...ODDITIES));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1000)), fc.nat(1), piece), { minLength: 1, maxLength: 3 });
  return fc.tuple(fc.constantFrom(...texts), edits).map(([text, changes]) => {
    const pieces = piecesOf(text);
    for (const [at, dropped, added] of changes) pieces.splice(at % pieces.length, dropped, added);
    return pieces.join("");
  });
}

let desk;

async function importText(text, dryRun) {
  const source = await spoolSource([Buffer.from(text)], "fuzz.xml");
  const { limits } = desk.rules;
  const plan = await planImport({
    reading: readingOf(desk),
    limits,
    source,
    into: "/",
    format: "jcr",
    given: {},
  });
  const { refusal } = await (await desk.jobs.start({ caller: COMMAND_LINE, plan, dryRun })).finished;
  return refusal;
}

beforeAll(async () => {
  process.env.SYSOP_ADMIN_PASSWORD = "the admin's password";
  desk = await openDesk(await openStores(await embeddedStores()));
  atEnd(() => desk.close());
  await foundIfEmpty(desk);
  for (const file of FILES) expect(await importText(file, false)).toBeUndefined();
});

test("a damaged statement is answered, or refused with its column", async () => {
  const outcomes = { answered: 0, refused: 0 };
  const deep = fc
    .constantFrom("(", "NOT ", "LOWER(", "[", "'")
    .map((opening) => `SELECT * FROM [nt:base] WHERE ${opening.repeat(3001)}`);
  const statements = fc.oneof(
    { arbitrary: damaged(STATEMENTS), weight: 20 },
    fc.string({ unit: "binary" }),
    deep,
  );

  await fc.assert(
    fc.asyncProperty(statements, async (statement) => {
      try {
        await runQuery(readingOf(desk), desk.rules.limits, { statement, variables: { v: 3 }, limit: 100 });
        outcomes.answered += 1;
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        expect(error.refusal.more.column).toBeGreaterThan(0);
        outcomes.refused += 1;
      }
    }),
    { seed: SEED, numRuns: 20_000 },
  );
  expect(Math.min(outcomes.answered, outcomes.refused)).toBeGreaterThan(500);
});

test("a damaged file is taken, or refused with its line", async () => {
  const outcomes = { taken: 0, refused: 0 };
  const files = fc.oneof({ arbitrary: damaged(FILES), weight: 20 }, fc.string({ unit: "binary" }));

  await fc.assert(
    fc.asyncProperty(files, async (text) => {
      const refusal = await importText(text, true);
      outcomes[refusal ? "refused" : "taken"] += 1;
      if (refusal) {
        expect(`${refusal.code}: ${refusal.detail}`).toMatch(
          /^(invalid|uuid-taken): (At line \d|.*known encoding)/s,
        );
      }
    }),
    { seed: SEED, numRuns: 2000 },
  );
  expect(Math.min(outcomes.taken, outcomes.refused)).toBeGreaterThan(100);
});
