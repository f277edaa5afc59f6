import type { Json, JsonObject } from "../json.ts";

export interface Difference {
  readonly field: string;
  readonly from: Json;
  readonly to: Json;
}

/** A difference for each member of the object `after` that has another value in `before`. */
export function diffMembers(before: Json | undefined, after: Json | undefined, prefix = ""): Difference[] {
  return Object.entries(after as JsonObject)
    .map(([name, to]) => ({ field: prefix + name, from: (before as JsonObject | null)?.[name] ?? null, to }))
    .filter(({ from, to }) => from !== to);
}
