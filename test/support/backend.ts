import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { inject } from "vitest";
import { withDatabase, withStream } from "./backends/server-urls.js";
import { atEnd, scratchFolder } from "./scratch.ts";

/**
 * If so, the stores are the files log.db, vault.db and views.db in the folder `data`.
 * The other backends are "cluster", which is a real mongod and the event store's double, "docker", and
 * "servers", where the environment names either server or both.
 */
export const isEmbedded = inject("backend") === "embedded";

const { eventstore, mongodb, prefix = "site_" } = isEmbedded ? {} : inject("servers");
const usesDouble = inject("backend") === "cluster";
export const isOnServer = { log: usesDouble || Boolean(eventstore), vault: Boolean(mongodb) };

/** Empty stores of the backend under test, as `{ data, eventstore?, mongodb? }`. */
export async function emptyStores() {
  const name = prefix + randomBytes(6).toString("hex");
  const logServer = usesDouble ? (await startDouble()).url : eventstore;
  return {
    ...embeddedStores(),
    ...(logServer && { eventstore: withStream(logServer, name) }),
    ...(mongodb && { mongodb: withDatabase(mongodb, name) }),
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
