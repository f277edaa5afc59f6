import ipaddr from "ipaddr.js";

/** Some proxies forward the client's port too, which is new with every connection. */
const WITH_PORT = /^(?:\[(.+)\]|([\d.]+))(?::\d+)?$/;

/** What counts as one address for a limit. An IPv6 host can take any address in its /64. */
export function networkOf(address: string): string {
  const [, bracketed, dotted] = WITH_PORT.exec(address) ?? [];
  const host = bracketed ?? dotted ?? address;
  if (!ipaddr.isValid(host)) return host;
  const parsed = ipaddr.process(host);
  if (!("parts" in parsed)) return parsed.toString();
  return `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0])}/64`;
}
