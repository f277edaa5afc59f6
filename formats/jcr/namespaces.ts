import { excerpt, invalid, Refused } from "../../domain/refusal.ts";
import type { FormatOption } from "../format.ts";

/** Prefix to URI. */
export type Namespaces = ReadonlyMap<string, string>;

export const STANDARD_NAMESPACES: Namespaces = new Map([
  ["jcr", "http://www.jcp.org/jcr/1.0"],
  ["nt", "http://www.jcp.org/jcr/nt/1.0"],
  ["mix", "http://www.jcp.org/jcr/mix/1.0"],
  ["sv", "http://www.jcp.org/jcr/sv/1.0"],
  ["xs", "http://www.w3.org/2001/XMLSchema"],
  ["xsi", "http://www.w3.org/2001/XMLSchema-instance"],
]);

const STANDARD_PREFIXES = new Map(Array.from(STANDARD_NAMESPACES, ([prefix, uri]) => [uri, prefix]));

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(":")));
}

/**
 * The prefixes that a file declares. They are followed here and not by the XML parser, because real
 * exports use prefixes that they never declare. A name keeps its prefix, unless that is an alias
 * for one of the standard's.
 */
export class Declarations {
  readonly #uris = new Map<string, string>();

  /** Notes an element's declarations, and gives its other attributes. */
  read(attributes: Readonly<Record<string, string>>): Map<string, string> {
    const others: [string, string][] = [];
    for (const [name, value] of Object.entries(attributes)) {
      if (name === "xmlns" || name.startsWith("xmlns:")) this.#uris.set(name.slice("xmlns:".length), value);
      else others.push([name, value]);
    }
    return new Map(others.map(([name, value]) => [this.standardised(name), value]));
  }

  standardised(name: string, { isElement = false } = {}): string {
    const prefix = prefixOf(name);
    const standard = (prefix || isElement) && STANDARD_PREFIXES.get(this.#uris.get(prefix) ?? "");
    return standard ? `${standard}:${name.slice(prefix ? prefix.length + 1 : 0)}` : name;
  }

  declares(prefix: string): boolean {
    return prefix === "" || prefix === "xml" || STANDARD_NAMESPACES.has(prefix) || this.#uris.has(prefix);
  }

  /** Those that an export could not know by itself. */
  own(): Record<string, string> {
    const isOwn = ([prefix, uri]: [string, string]): boolean =>
      prefix !== "" && uri !== "" && !STANDARD_NAMESPACES.has(prefix) && !STANDARD_PREFIXES.has(uri);
    return Object.fromEntries([...this.#uris].filter(isOwn));
  }
}

/** As their own repositories register them. A repository refuses a prefix of its own under another namespace. */
const WELL_KNOWN: Namespaces = new Map([
  ["rep", "internal"],
  ["oak", "http://jackrabbit.apache.org/oak/ns/1.0"],
  ["vlt", "http://www.day.com/jcr/vault/1.0"],
  ["sling", "http://sling.apache.org/jcr/sling/1.0"],
  ["cq", "http://www.day.com/jcr/cq/1.0"],
  ["dam", "http://www.day.com/dam/1.0"],
  ["granite", "http://www.adobe.com/jcr/granite/1.0"],
  ["mgnl", "http://www.magnolia.info/jcr/mgnl"],
  ["hippo", "http://www.onehippo.org/jcr/hippo/nt/2.0.4"],
  ["hippostd", "http://www.onehippo.org/jcr/hippostd/nt/2.0"],
  ["phpcr", "http://www.doctrine-project.org/projects/phpcr_odm"],
  ["dc", "http://purl.org/dc/elements/1.1/"],
]);

export const NAMESPACES_OPTION: FormatOption = {
  name: "namespaces",
  description: "For prefixes that came without one, such as shop=https://example.org/shop,blog=urn:blog",
};

/** For a prefix that came without a namespace: the one that is given, or well known, or else made up. */
export function namespaceFinder(option = ""): (prefix: string) => string {
  const given = new Map<string, string>();
  for (const pair of option.split(/[\s,]+/).filter(Boolean)) {
    const [, prefix, uri] = /^([\p{L}_][\p{L}\p{N}_.-]*)=(\P{Cc}+)$/u.exec(pair) ?? [];
    if (!prefix || !uri)
      throw new Refused(invalid("namespaces", `${excerpt(pair)} is not of the form prefix=namespace.`));
    given.set(prefix, uri);
  }
  return (prefix) =>
    given.get(prefix) ?? WELL_KNOWN.get(prefix) ?? `urn:prefix:${encodeURIComponent(prefix)}`;
}
