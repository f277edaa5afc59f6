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
