import fc from "fast-check";
import { expect, test } from "vitest";
import { board, post } from "../support/commands.js";
import { withQuery } from "../support/session.js";
import { startSite } from "../support/site.ts";

const RUNS = Number(process.env.SYSOP_RUNS ?? 200);
const PIECES = [
  ...'"“”«»「-*^:(){}\\ \0_.+#',
  "modem",
  "mod",
  "NEAR",
  "OR",
  "AND",
  "NOT",
  "$where",
  "東京",
  "é",
  "\u200d",
  "😀",
  "C++",
  ".NET",
];

const ORDERS = [undefined, "relevance", "newest"];

test.each(ORDERS)("any search in the order %s is answered or refused, never a fault", async (order) => {
  const { admin } = await startSite();
  await admin.change(board("/Talk"), post("/Talk", "A modem in 東京", "C++ and .NET, café"));
  const piece = fc.tuple(
    fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: "grapheme", maxLength: 2 })),
    fc.constantFrom(1, 1, 1, 1, 2, 150),
  );
  const outcomes = new Set();

  await fc.assert(
    fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 6 }), async (pieces) => {
      const q = pieces
        .map(([text, times]) => text.repeat(times))
        .join("")
        .slice(0, 1100)
        .toWellFormed();
      const { status, body } = await admin.send("GET", withQuery("/search", { q, order }));
      expect([200, 400], body.detail).toContain(status);
      outcomes.add(body.code ?? (body.items.length > 0 ? "found" : "nothing"));
    }),
    { seed: 22, numRuns: RUNS },
  );

  expect([...outcomes].sort()).toEqual(["found", "invalid", "nothing"]);
});
