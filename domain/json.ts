export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export type JsonObject = { readonly [key: string]: Json };

/** Equal in value. The order of an object's keys does not count, and absent equals `null`. */
export function sameJson(a: unknown, b: unknown): boolean {
  if ((a ?? null) === (b ?? null)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  if (Array.isArray(a) && Array.isArray(b) && a.length !== b.length) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => sameJson(own(a as JsonObject, key), own(b as JsonObject, key)));
}

/** Reads a key that a user chose, which may well be `constructor`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** `base` with `patch` laid over it; a `null` in the patch removes the key. */
export function patched<T>(
  base: Readonly<Record<string, T>> | undefined,
  patch: Readonly<Record<string, T | null>>,
): Readonly<Record<string, T>> {
  const all = base ? { ...base, ...patch } : patch;
  if (!Object.values(all).includes(null)) return all as Readonly<Record<string, T>>;
  return Object.fromEntries(Object.entries(all).filter((entry): entry is [string, T] => entry[1] !== null));
}
