import { messageOf } from "../commands/ports/store-faults.ts";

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
