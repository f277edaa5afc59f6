import fc from "fast-check";
import { expect, test } from "vitest";
import { indexWordsOf, MARK } from "../../projections/search/index-words.ts";
import { tokensOf, wordsOf } from "../../projections/search/words.ts";

const PIECES = [..." \n.,(-_'’+#", "Modem", "baud", "V", "34", "école", "日本", "😀", "x".repeat(70)];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 40 }).map((pieces) => pieces.join(""));

test("a text in ASCII splits as it does in full-width letters, which take the general rule", () => {
  const widened = (some) =>
    some.replace(/[a-z0-9]/gi, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0));
  fc.assert(
    fc.property(text, (some) => {
      expect(tokensOf(some)).toEqual(tokensOf(widened(some)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("the index gets a text's words in their order, their aliases, and a mark on those that come often", () => {
  fc.assert(
    fc.property(text, (body) => {
      const words = wordsOf(body);
      const often = words.filter(
        (word) => word.length >= 4 && words.filter((one) => one === word).length >= 3,
      );
      const aliases = tokensOf(body).flatMap(({ aliases = [] }) => aliases);

      const indexed = indexWordsOf("", [body]).split(" ").filter(Boolean);

      expect(indexed.slice(0, words.length)).toEqual(words);
      expect(new Set(indexed.slice(words.length))).toEqual(new Set([...aliases, ...often.map(MARK.often)]));
    }),
    { seed: 1, numRuns: 500 },
  );
});
