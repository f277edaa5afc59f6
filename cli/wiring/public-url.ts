import { InvalidArgumentError } from "commander";

/** The site's origin. It cannot have a path, since every page links from the root. */
export function parsePublicUrl(text: string): string | undefined {
  if (text === "") return undefined;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new InvalidArgumentError("It must be an address without a path, such as https://forum.example.");
}
