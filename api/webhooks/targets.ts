import ipaddr from "ipaddr.js";
import { invalid, type Refusal } from "../../domain/refusal.ts";

// Where a webhook may be sent. These are pure: looking a name up is left to the moment of delivery.

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR("2000::/3");

/** Only an ordinary address on the internet: nothing private, loopback, link-local, reserved or tunnelled. */
export function isPublicAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  // An IPv4 address that is written as IPv6 is judged as the IPv4 address that it is.
  const parsed = ipaddr.process(address);
  return parsed.range() === "unicast" && (parsed.kind() === "ipv4" || parsed.match(GLOBAL_IPV6));
}

export function parseTarget(
  text: string,
  { allowPrivate }: { readonly allowPrivate: boolean },
): URL | Refusal {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    return invalid("url", '"url" must be a full address that starts with https:// or http://.');
  }
  if (url.username || url.password) {
    return invalid("url", '"url" cannot hold a user name or password. Deliveries are signed instead.');
  }
  const host = url.hostname.replace(/^\[|\]$|\.$/g, "");
  const isPrivate = ipaddr.isValid(host) ? !isPublicAddress(host) : /(^|\.)localhost$/.test(host);
  return isPrivate && !allowPrivate ? invalid("url", privateTarget(host)) : url;
}

export function privateTarget(host: string): string {
  return `${host} is a private, loopback or link-local address. Serve with --allow-private-webhooks to allow those.`;
}
