import { AccessDeniedError } from "@eventstore/db-client";
import { LosingEvents, Unavailable } from "../../commands/ports/store-faults.ts";
import { LAST_EVENT, readEvents } from "./calls.ts";
import type { Connection } from "./connection.ts";

const SETTINGS = ["$maxAge", "$maxCount", "$tb"];
/** A soft delete sets `$tb` to the largest signed 64-bit integer, which JSON.parse rounds to this. */
const SOFT_DELETED = 2 ** 63;

/** Throws if the stream's metadata makes the server hide events, now or later. A scavenge removes those. */
export async function checkRetention(connection: Connection): Promise<void> {
  const metadata = await streamMetadataOf(connection);
  const settings = SETTINGS.filter((name) => Number(metadata[name]) > 0).join(" and ");
  if (!settings) return;
  const cause =
    metadata.$tb === SOFT_DELETED
      ? "has been soft-deleted, which sets $tb and hides all its events"
      : `has ${settings}, under which old events are lost`;
  throw new LosingEvents(
    connection.stream,
    `${cause}. Remove ${settings} from the stream's metadata: that brings every event back, unless the server ` +
      "has scavenged since. For a new site or a restore, name another stream with stream= in the URL.",
  );
}

/** The client's own method has no deadline. A user who may not read the metadata can still run a site. */
async function streamMetadataOf(connection: Connection): Promise<Record<string, unknown>> {
  try {
    const [event] = await readEvents(connection, `$$${connection.stream}`, LAST_EVENT);
    return ((event?.isJson && event.data) || {}) as Record<string, unknown>;
  } catch (error) {
    if (error instanceof Unavailable && error.cause instanceof AccessDeniedError) return {};
    throw error;
  }
}
