export type DecimalMark = "point" | "comma";

const SPELLINGS: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+|(?=\.))(?:\.\d+)?(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+|(?=,))(?:,\d+)?(?:e[+-]?\d+)?$/i,
};

/** The number that a cell holds if its decimal mark is this one. Currency signs and spaces are passed over. */
export function readNumber(cell: string, mark: DecimalMark): number | undefined {
  const text = cell.normalize("NFKC").replace(/[\p{Sc}\s'’]/gu, "");
  if (text.length > 400 || !SPELLINGS[mark].test(text)) return undefined;
  const number = Number(
    mark === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."),
  );
  return Number.isFinite(number) ? number : undefined;
}

/** The mark that a cell must have been written with. 1,50 tells, and 1,500 does not. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const isPoint = readNumber(cell, "point") !== undefined;
  const isComma = readNumber(cell, "comma") !== undefined;
  if (isPoint === isComma) return undefined;
  return isPoint ? "point" : "comma";
}

/** Whether it is one number with a decimal point, and another with a decimal comma. */
export function isAmbiguous(cell: string): boolean {
  return markShownBy(cell) === undefined && readNumber(cell, "point") !== readNumber(cell, "comma");
}

/** 1.234 gets a zero on its end, so that nobody can take it for a thousand and more. */
export function spellNumber(number: number): string {
  return isAmbiguous(String(number)) ? `${number}0` : String(number);
}
