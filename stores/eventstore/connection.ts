import { type Credentials, EventStoreDBClient } from "@eventstore/db-client";
import { parseConnectionString } from "@eventstore/db-client/dist/Client/parseConnectionString.js";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { reasonOf, streamOf } from "../server-url.ts";

const EXAMPLE = "esdb://user:password@host:2113, or esdb://host:2113?tls=false";

export interface Connection {
  readonly client: EventStoreDBClient;
  readonly stream: string;
  /**
   * For every call. Credentials given with a call make the client use Append, which has a deadline,
   * instead of BatchAppend, which can wait for ever. A follower's log may lag, and would look restored.
   */
  readonly call: { readonly credentials: Credentials; readonly requiresLeader: true };
}

/** Takes the client's connection string, with one option more: `stream`. Nothing is dialled yet. */
export function connect(url: string): Connection {
  const [address = "", query] = url.trim().split(/\?(?=[^@]*$)/);
  const options = query?.split("&") ?? [];
  const stream = streamOf(url);
  if (!/^\w[\w.-]*$/.test(stream)) {
    throw new Unusable('The "stream" in the event store\'s URL may have letters, digits, "_", "." and "-".');
  }
  const others = options.filter((option) => !/^(stream|throwOnAppendFailure)=/i.test(option));
  const clientUrl = address.replace(/^kurrentdb/, "esdb") + (others.length > 0 ? `?${others.join("&")}` : "");

  const { credentials, client } = withoutWarnings(() => ({
    credentials: credentialsOf(clientUrl),
    client: clientOf(clientUrl),
  }));
  return { client, stream, call: { credentials, requiresLeader: true } };
}

function credentialsOf(url: string): Credentials {
  let options: ReturnType<typeof parseConnectionString>;
  try {
    options = parseConnectionString(url);
  } catch {
    // The parser's own message quotes the URL.
    throw new Unusable(`The event store's URL cannot be read. It looks like ${EXAMPLE}.`);
  }
  if (options.defaultCredentials) return options.defaultCredentials;
  // Without TLS they are never sent.
  if (options.tls === false) return { username: "nobody", password: "nothing" };
  throw new Unusable(`The event store's URL needs a user and a password, or tls=false: ${EXAMPLE}.`);
}

function clientOf(url: string): EventStoreDBClient {
  let client: EventStoreDBClient;
  try {
    client = EventStoreDBClient.connectionString(url);
  } catch (error) {
    throw new Unusable(`The options in the event store's URL cannot be used: ${reasonOf(error)}.`);
  }
  // The client never awaits this method, which rejects while discovery fails. That would end the process.
  const inside = client as unknown as { handleError(...facts: unknown[]): Promise<void> };
  const { handleError } = inside;
  inside.handleError = (...facts) => handleError(...facts).catch(() => undefined);
  return client;
}

/** The client warns of an option that it ignores by printing the whole URL, password and all. */
function withoutWarnings<T>(work: () => T): T {
  const { warn } = console;
  const warnings = new Set<string>();
  console.warn = (warning: string) => warnings.add(reasonOf(warning));
  try {
    return work();
  } finally {
    console.warn = warn;
    for (const warning of warnings) warn(`In the event store's URL: ${warning}.`);
  }
}
