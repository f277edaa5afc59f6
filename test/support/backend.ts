import { join } from "node:path";
import { scratchFolder } from "./scratch.ts";

/** Empty stores of the backend under test, as `{ data, eventstore?, mongodb? }`. */
export async function emptyStores() {
  return { data: join(scratchFolder(), "data") };
}
