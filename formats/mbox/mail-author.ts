import { addressParser, decodeWords } from "postal-mime";
import { NO_HOST } from "../../commands/former-members/imported-authors.ts";

const LONGEST = 255;
/** Mailman's way to hide an address from robots: `user at host (Name)`, with "at" in the list's language. */
const SPELLED_OUT = /^([^\s<>"@]+) ([^\s<>()"@]{1,12}) ([^\s<>()@]+)\s*(?:\((.*)\))?$/s;

/** From a From header. The name is shown to readers, so no address is left in it. */
export function authorIn(header: string): { author: string; address?: string } {
  const { name, address } = mailboxIn(header.slice(0, 2000).trim());
  const withoutHosts = (text: string): string =>
    text
      .replace(/(?<=\S)(?:@| at (?=[\w-]+\.\w))[^\s<>()"']+/g, "")
      .replace(/[\p{Cc}\s]+/gu, " ")
      .trim();
  // An address at no host is an export's stand-in, beside a name that was fit to be shown.
  if (address.endsWith(`@${NO_HOST}`) && name) return { author: name.slice(0, LONGEST) };
  const author = withoutHosts(name) || withoutHosts(address) || "Unknown author";
  return { author: author.slice(0, LONGEST), address: address.slice(0, LONGEST) || undefined };
}

function mailboxIn(header: string): { name: string; address: string } {
  const [, user, at = "", host = "", name = ""] = SPELLED_OUT.exec(header) ?? [];
  const isHost = /^(at|en)$/.test(at)
    ? name !== "" || host.includes(".")
    : /^[\w-]+(\.[\w-]+)*\.[a-z]{2,}$/.test(host);
  if (user && isHost) return { name: decodeWords(name), address: `${user}@${host}` };
  const [mailbox] = addressParser(header, { flatten: true });
  return { name: mailbox?.name ?? "", address: mailbox?.address ?? "" };
}
