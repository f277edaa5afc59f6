import { type Credentials, EventStoreDBClient } from "@eventstore/db-client";
import { parseConnectionString } from "@eventstore/db-client/dist/Client/parseConnectionString.js";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { reasonOf, streamOf } from "../server-url.ts";
import { Link } from "./link.ts";

const EXAMPLE = "esdb://user:password@host:2113, or esdb://host:2113?tls=false";
/** The search for a leader asks the nodes in turn, and by default waits 5 s for one that is frozen. */
const GOSSIP_TIMEOUT = "gossipTimeout=2";

type UrlOptions = ReturnType<typeof parseConnectionString>;

export interface Connection {
  readonly client: EventStoreDBClient;
  readonly link: Link;
  readonly options: UrlOptions;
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
  const given = query?.split("&") ?? [];
  const stream = streamOf(url);
  if (!/^\w[\w.-]*$/.test(stream)) {
    throw new Unusable('The "stream" in the event store\'s URL may have letters, digits, "_", "." and "-".');
  }
  const others = given.filter((option) => !/^(stream|throwOnAppendFailure)=/i.test(option));
  // Of two values for one option, the client takes the later.
  const clientUrl = `${address.replace(/^kurrentdb/, "esdb")}?${[GOSSIP_TIMEOUT, ...others].join("&")}`;

  return withoutWarnings(() => {
    const options = optionsOf(clientUrl);
    const call = { credentials: credentialsOf(options), requiresLeader: true } as const;
    const client = clientOf(clientUrl);
    return { client, link: new Link(client), options, stream, call };
  });
}

function optionsOf(url: string): UrlOptions {
  try {
    return parseConnectionString(url);
  } catch {
    // The parser's own message quotes the URL.
    throw new Unusable(`The event store's URL cannot be read. It looks like ${EXAMPLE}.`);
  }
}

function credentialsOf(options: UrlOptions): Credentials {
  if (options.defaultCredentials) return options.defaultCredentials;
  // Without TLS they are never sent.
  if (options.tls === false) return { username: "nobody", password: "nothing" };
  throw new Unusable(`The event store's URL needs a user and a password, or tls=false: ${EXAMPLE}.`);
}

function clientOf(url: string): EventStoreDBClient {
  try {
    return EventStoreDBClient.connectionString(url);
  } catch (error) {
    throw new Unusable(`The options in the event store's URL cannot be used: ${reasonOf(error)}.`);
  }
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
