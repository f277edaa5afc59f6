import { excerpt, isRefusal } from "../../../domain/refusal.ts";
import { cleanName } from "../../../domain/tree/names.ts";
import { UUID } from "../../../editors/content/model/properties.ts";
import { nodeWithUuid } from "../../../editors/content/model/references.ts";
import { typeNamed } from "../../../editors/content/model/type-registry.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import { Declarations, prefixOf } from "../namespaces.ts";
import type { FileNode } from "../read/file-node.ts";
import { readNodes } from "../read/read-nodes.ts";
import { typeNamesIn } from "./stored-form.ts";

const MOST_NAMED = 20;

export interface OutlineNode {
  /** As it will be stored. */
  readonly name: string;
  readonly depth: number;
  readonly line: number;
  readonly uuid?: string;
}

/** What has to be known of a whole file before its first node is written. It holds no values. */
export interface Outline {
  readonly nodes: readonly OutlineNode[];
  /** Each UUID, with its line. */
  readonly uuids: ReadonlyMap<string, number>;
  readonly namespaces: Readonly<Record<string, string>>;
}

export async function outlineOf(file: ImportFile): Promise<Outline> {
  const { site } = file.reading;
  const declarations = new Declarations();
  const nodes: OutlineNode[] = [];
  const uuids = new Map<string, number>();
  const [types, prefixes, targets] = [new Set<string>(), new Set<string>(), new Set<string>()];

  for await (const node of readNodes(file, declarations)) {
    const { depth, line, properties } = node;
    const uuid = properties.get(UUID)?.values[0]?.trim();
    if (uuid && uuids.has(uuid)) {
      throw unreadable(line, `The UUID ${excerpt(uuid)} is at line ${uuids.get(uuid)} too.`);
    }
    if (uuid) uuids.set(uuid, line);
    nodes.push({ name: storedName(file, node), depth, line, uuid: uuid || undefined });

    const typeNames = typeNamesIn(node);
    for (const name of typeNames) types.add(name);
    for (const name of [node.name, ...properties.keys(), ...typeNames]) prefixes.add(prefixOf(name));
    for (const { type, values } of properties.values()) {
      if (type === "Reference") for (const value of values) targets.add(value.trim());
    }
  }

  const warnOf = (what: string, all: Set<string>, isFine: (name: string) => unknown): void => {
    const names = [...all].filter((name) => name !== "" && !isFine(name)).sort();
    const rest = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    if (names.length > 0) file.warn(`${what}: ${names.slice(0, MOST_NAMED).join(", ")}${rest}.`);
  };
  warnOf("Node types that are not defined here are kept, and not checked", types, (name) =>
    typeNamed(site, name),
  );
  warnOf("Prefixes that the file does not declare are kept as they are", prefixes, (prefix) =>
    declarations.declares(prefix),
  );
  warnOf(
    "Strong references to nodes that are neither in the file nor here are kept",
    targets,
    (uuid) => uuids.has(uuid) || nodeWithUuid(site, uuid),
  );
  return { nodes, uuids, namespaces: declarations.own() };
}

function storedName({ warn }: ImportFile, { name, line }: FileNode): string {
  const clean = cleanName(name);
  if (isRefusal(clean)) throw unreadable(line, `${excerpt(name)} cannot be a node's name. ${clean.detail}`);
  if (clean !== name) {
    warn(`Line ${line}: the name ${excerpt(name)} is trimmed or put in NFC, as all names are.`);
  }
  return clean;
}
