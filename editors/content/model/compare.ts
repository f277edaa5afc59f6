import { isNumeric, parseDate, parseValue, type ValueType } from "./values.ts";

/** One value, ready to be compared many times. */
export interface Scalar {
  readonly type: ValueType;
  readonly text: string;
  /** A date's instant, or the double nearest to a number. */
  readonly number?: number;
}

/** `text` has been through `parseValue`. A Binary's text is its size. */
export function scalarOf(type: ValueType, text: string): Scalar {
  if (type === "Date") return { type, text, number: parseDate(text)?.instant };
  return isNumeric(type) || type === "Binary" ? { type, text, number: Number(text) } : { type, text };
}

/** A text as something to compare values of this type with. Against a Long, 2.5 stays 2.5. */
export function comparandFor(type: ValueType, text: string): Scalar | undefined {
  const exact = type === "Long" ? "Decimal" : type;
  const parsed = parseValue(exact, text);
  return parsed === undefined ? undefined : scalarOf(exact, parsed);
}

/** A total order: numbers, then dates, then texts by their UTF-16 code units. */
export function compareScalars(a: Scalar, b: Scalar): number {
  const families = familyOf(a) - familyOf(b);
  if (families !== 0) return families;
  if (a.number === undefined || b.number === undefined) return compare(a.text, b.text);
  if (Number.isNaN(a.number) || Number.isNaN(b.number)) {
    return Number(Number.isNaN(a.number)) - Number(Number.isNaN(b.number));
  }
  // Rounding to a double never turns an order round, so the digits matter only for a tie.
  const needsDigits = a.number === b.number && a.text !== b.text && isExact(a) && isExact(b);
  return needsDigits ? compareDigits(a.text, b.text) : compare(a.number, b.number);
}

/** The same for all texts that could be equal as values of some type, so an index needs no types. */
export function equalityKey(text: string): string {
  const number = parseValue("Double", text);
  if (number !== undefined) return String(Number(number));
  return String(parseDate(text.trim())?.instant ?? parseValue("Boolean", text) ?? text.trim());
}

function familyOf({ type, number }: Scalar): number {
  if (number === undefined) return 2;
  return type === "Date" ? 1 : 0;
}

function isExact({ type }: Scalar): boolean {
  return type === "Long" || type === "Decimal";
}

function compare<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : Number(a > b);
}

function compareDigits(a: string, b: string): number {
  const [first, second] = [digitsOf(a), digitsOf(b)];
  const least = Math.min(first.exponent, second.exponent);
  return compare(
    first.digits * 10n ** BigInt(first.exponent - least),
    second.digits * 10n ** BigInt(second.exponent - least),
  );
}

function digitsOf(text: string): { digits: bigint; exponent: number } {
  const [mantissa = "", exponent = "0"] = text.toLowerCase().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}
