/** Whether two property values are equal. The order of an object's keys does not count, and absent equals `null`. */
export function sameValue(a: unknown, b: unknown): boolean {
  return JSON.stringify(a ?? null, inOneForm) === JSON.stringify(b ?? null, inOneForm);
}

function inOneForm(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const present = Object.entries(value).filter(([, inner]) => inner !== null);
  return Object.fromEntries(present.sort(([a], [b]) => (a < b ? -1 : 1)));
}
