import { excerpt } from "../../../domain/refusal.ts";

// JCR's property types. A value is kept as text, so that no digit and no offset is ever lost.

export const VALUE_TYPES = [
  "String",
  "Binary",
  "Long",
  "Double",
  "Decimal",
  "Date",
  "Boolean",
  "Name",
  "Path",
  "Reference",
  "WeakReference",
  "URI",
] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

const NUMBER = /^[+-]?(?:\d{1,500}(?:\.\d{0,500})?|\.\d{1,500})(?:e[+-]?\d{1,4})?$/i;
const DATE =
  /^([+-]?\d{4})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(Z|[+-](?:[01]\d|2[0-3]):?[0-5]\d))?$/;

const EXPECTED: Partial<Record<ValueType, string>> = {
  Long: "a whole number that fits in 64 bits",
  Double: "a number, such as 1.5",
  Decimal: "a number, such as 19.99",
  Date: "a date, such as 2026-03-01 or 2026-03-01T09:30:00+01:00",
  Boolean: "true or false",
};

export function valueTypeNamed(name: string): ValueType | undefined {
  return VALUE_TYPES.find((type) => type.toLowerCase() === name.toLowerCase());
}

export function isNumeric(type: ValueType): boolean {
  return type === "Long" || type === "Double" || type === "Decimal";
}

export function isReference(type: ValueType): boolean {
  return type === "Reference" || type === "WeakReference";
}

/** The form in which a text is kept as a value of this type, or nothing if it is not one. */
export function parseValue(type: ValueType, typed: string): string | undefined {
  const text = typed.trim();
  switch (type) {
    case "String":
    case "URI":
      return typed;
    case "Binary":
    case "Long":
      return parseLong(text);
    case "Double":
      return NUMBER.test(text) || /^(NaN|-?Infinity)$/.test(text) ? text : undefined;
    case "Decimal":
      return NUMBER.test(text) ? text : undefined;
    case "Date":
      return parseDate(text)?.text;
    case "Boolean":
      return /^(true|false)$/i.test(text) ? text.toLowerCase() : undefined;
    case "Name":
    case "Path":
    case "Reference":
    case "WeakReference":
      return text === "" || /\p{Cc}/u.test(text) ? undefined : text;
  }
}

/** Why `parseValue` gave nothing, as the end of a sentence that starts with the property's name. */
export function notOfType(type: ValueType, text: string): string {
  return `must be ${EXPECTED[type] ?? `a ${type}`}, and ${excerpt(text)} is not`;
}

function parseLong(text: string): string | undefined {
  if (!/^[+-]?\d{1,40}$/.test(text)) return undefined;
  const number = BigInt(text);
  return BigInt.asIntN(64, number) === number ? String(number) : undefined;
}

/** A day alone starts at midnight UTC. A time needs its offset: none is guessed. */
export function parseDate(typed: string): { text: string; instant: number } | undefined {
  const [, year, month, day, hour = "00", minute = "00", second = "00", fraction = "", zone = "Z"] =
    DATE.exec(typed) ?? [];
  if (!year) return undefined;
  const local = new Date(0);
  local.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  const isDay = local.getUTCMonth() === Number(month) - 1 && local.getUTCDate() === Number(day);
  if (!isDay || hour > "23" || minute > "59" || second > "59") return undefined;

  const offset = zone.replace(/(\d\d)(\d\d)$/, "$1:$2");
  const time = `${hour}:${minute}:${second}.${fraction.padEnd(3, "0")}${offset}`;
  return {
    text: `${year}-${month}-${day}T${time}`,
    instant: local.getTime() + Date.parse(`1970-01-01T${time}`),
  };
}
