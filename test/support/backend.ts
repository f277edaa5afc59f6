import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { inject } from "vitest";
import { atEnd, scratchFolder } from "./scratch.ts";

/**
 * If so, the stores are the files log.db, vault.db and views.db in the folder `data`.
 * The other backends are "cluster", which is a real mongod and the event store's double, and "docker".
 */
export const isEmbedded = inject("backend") === "embedded";

/** Empty stores of the backend under test, as `{ data, eventstore?, mongodb? }`. */
export async function emptyStores() {
  if (isEmbedded) return embeddedStores();
  const name = `site_${randomBytes(6).toString("hex")}`;
  const { mongodb, eventstore = (await startDouble()).url } = inject("servers");
  return {
    ...embeddedStores(),
    eventstore: `${eventstore}&stream=${name}`,
    mongodb: mongodb.replace("/?", `/${name}?`),
  };
}

/** Empty embedded stores, whatever the backend under test. */
export function embeddedStores() {
  return { data: join(scratchFolder(), "data") };
}

/** A double of the event store, which is stopped when the test file ends. */
export async function startDouble() {
  const { EventStoreDouble } = await import("./backends/eventstore-double.js");
  const double = await new EventStoreDouble().start();
  atEnd(() => double.stop());
  return double;
}
