import type { Document } from "mongodb";

// JSON as a MongoDB document that reads the same, but for the little that BSON would refuse or alter.

/** MongoDB stops at 100 levels. */
const DEEPEST = 64;
/** A leading `_` covers `_id`, `_bsontype`, `__proto__` and the `_json` below. */
const AWKWARD = /^_|[%.$\0\p{Surrogate}]/gu;
/** Far quicker to test for. */
const PLAIN = /^[a-z]\w*$/;
const ESCAPED = /%([0-9A-F]{2})|%u([0-9A-F]{4})/g;

/** The fields go into `document`, which may have some already. */
export function toDocument(object: object, document: Document = {}, depth = 0): Document {
  for (const name of Object.keys(object)) {
    const value = object[name as keyof object];
    if (value !== undefined) document[fieldOf(name)] = toValue(value, depth + 1);
  }
  return document;
}

export function fromDocument<T>(document: Document): T {
  const entries = Object.entries(document).map(([field, value]) => [nameOf(field), fromValue(value)]);
  return Object.fromEntries(entries);
}

export function fieldOf(name: string): string {
  if (PLAIN.test(name)) return name;
  return name.replace(AWKWARD, (character) => {
    const hex = character.charCodeAt(0).toString(16).toUpperCase();
    return hex.length > 2 ? `%u${hex}` : `%${hex.padStart(2, "0")}`;
  });
}

function nameOf(field: string): string {
  if (!field.includes("%")) return field;
  return field.replace(ESCAPED, (_, short, long) => String.fromCharCode(Number.parseInt(short ?? long, 16)));
}

function toValue(value: unknown, depth: number): unknown {
  if (typeof value === "string") return value.isWellFormed() ? value : { _json: JSON.stringify(value) };
  // JSON has no infinity, no NaN and no minus zero.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (typeof value !== "object" || value === null) return value ?? null;
  if (depth > DEEPEST || value instanceof Date) return { _json: JSON.stringify(value) };
  return Array.isArray(value) ? value.map((item) => toValue(item, depth + 1)) : toDocument(value, {}, depth);
}

function fromValue(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(fromValue);
  return "_json" in value ? JSON.parse(value._json as string) : fromDocument(value);
}
