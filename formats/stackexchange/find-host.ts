import { invalid, orThrow } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { ImportFile } from "../importer.ts";
import { hostOf, parseUrl } from "../markdown/rewrite.ts";
import type { Dump } from "./read-dump.ts";

const HOST = /^(?:[a-z\d-]+\.)+(?:com|net|org|test|example)$/;
const MOST_POSTS = 20_000;

/** A dump does not name its site. Its file's name may, or else the links in it that spell out one of its own titles. */
export async function findHost({ options, source }: ImportFile, dump: Dump): Promise<string | undefined> {
  if (options.site) {
    const url = parseUrl(options.site.includes("://") ? options.site : `https://${options.site}`);
    return hostOf(
      orThrow(url ?? invalid("site", 'The option "site" is an address, such as cooking.stackexchange.com.')),
    );
  }
  const names = [source.name.replace(/\.zip$/i, ""), source.files?.[0]?.name.split("/")[0] ?? ""];
  const named = names.find((name) => HOST.test(name));
  // The network files "cooking.meta.stackexchange.com" under that name, and serves it there.
  if (named) return named;

  let seen = 0;
  for (const entries of [dump.questions, dump.answers, dump.comments]) {
    for (const { text } of entries) {
      for (const [, host, id = "", slug = ""] of text.matchAll(
        /\/\/([a-z\d.-]{4,100})\/questions\/(\d+)\/([a-z\d-]{8,})/g,
      )) {
        if (lettersOf(dump.post(id)?.title ?? "").startsWith(lettersOf(slug))) return host;
      }
      if (++seen > MOST_POSTS) return undefined;
      await yieldIfBusy();
    }
  }
  return undefined;
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** The network moved each `meta.x.stackexchange.com` to `x.meta.stackexchange.com`, and old links have the old name. */
export function isSameSite(one: string, other: string): boolean {
  const moved = (host: string): string =>
    host.replace(/^meta\.([^.]+)\.stackexchange\./, "$1.meta.stackexchange.");
  return moved(one) === moved(other);
}
