import { messageOf } from "../commands/ports/store-faults.ts";

const DEFAULT_STREAM = "sysop-desk";
const DEFAULT_DATABASE = "sysop";
export const VAULT_SUFFIX = "_vault";

/** The stream that an event store's URL names. */
export function streamOf(url: string): string {
  const [, query = ""] = url.trim().split(/\?(?=[^@]*$)/);
  const named = query.split("&").findLast((option) => option.startsWith("stream="));
  return named?.slice("stream=".length) ?? DEFAULT_STREAM;
}

/** The database in a MongoDB URL's path. A slash among the options, as in a file's path, begins none. */
export function databaseOf(url: string): string {
  return decodeURIComponent(/^[^/]+\/\/[^/?]+\/([^?]+)/.exec(url)?.[1] ?? DEFAULT_DATABASE);
}

// A server's URL may hold a password, in its front part or among its options. Messages get these instead.

/** The hosts and ports alone. */
export function hostsOf(url: string): string {
  const afterCredentials = url.slice(url.lastIndexOf("@") + 1);
  return afterCredentials.replace(/^[\w+]+:\/\//, "").replace(/[/?].*/s, "");
}

/** The first line of a driver's message, without its full stop or the details that are for its makers. */
export function reasonOf(error: unknown): string {
  return messageOf(error).replace(/\.?\s*((Resolution note:|to execute command).*)?(\n.*)?$/s, "");
}
