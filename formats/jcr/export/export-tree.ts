import type { Vault } from "../../../commands/ports/vault.ts";
import { own } from "../../../domain/json.ts";
import { invalid, Refused } from "../../../domain/refusal.ts";
import { holds } from "../../../domain/rights/access.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { lineage, subtree } from "../../../domain/tree/walk.ts";
import {
  CONTENT_KIND,
  type ContentProperty,
  MIXIN_TYPES,
  mayHoldContent,
  NAMESPACES_SLOT,
  PRIMARY_TYPE,
  propertiesOf,
  UUID,
} from "../../../editors/content/model/properties.ts";
import type { ExportTask } from "../../exporter.ts";
import { base64Of } from "../../text/base64.ts";
import { propertiesFor } from "../../tree/exported-nodes.ts";
import { isPrefix, xmlAttribute } from "../escapes.ts";
import { type Namespaces, STANDARD_NAMESPACES } from "../namespaces.ts";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** The standard has these come first, in this order. */
const LEADING = [PRIMARY_TYPE, MIXIN_TYPES, UUID];

export interface ExportNode {
  readonly node: Node;
  readonly name: string;
  readonly children: ExportNode[];
}

/** The tree as it stands at this moment, so that edits made while it is being sent cannot tear it. */
export function treeOf({ reading, top }: ExportTask): ExportNode {
  if (!mayHoldContent(top) && top.parent !== null) {
    throw new Refused(invalid("node", `JCR XML holds content nodes and folders, and this is a ${top.kind}.`));
  }
  const goesAlong = (node: Node): boolean =>
    node.status === "live" && mayHoldContent(node) && holds(reading, "observer", node);
  const all = new Map<string | null, ExportNode>();
  for (const node of subtree(reading.site, top, goesAlong)) {
    const exported = { node, name: node.parent ? node.name : "jcr:root", children: [] };
    all.get(node.parent)?.children.push(exported);
    all.set(node.id, exported);
  }
  return all.get(top.id) as ExportNode;
}

/** A catalog folder only gives the tree its shape, and has none. */
export function exportedProperties({ reading }: ExportTask, node: Node): [string, ContentProperty][] {
  if (node.kind !== CONTENT_KIND) return [];
  const rank = ([name]: [string, unknown]): number =>
    LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length;
  return propertiesOf(propertiesFor(reading, node)).sort((a, b) => rank(a) - rank(b));
}

/** What a node's element declares: the namespaces imported with it, and for the top, those above it too. */
export async function namespacesAt({ reading, top }: ExportTask, node: Node): Promise<Map<string, string>> {
  const isTop = node.id === top.id;
  const sources = isTop
    ? lineage(reading.site, node).filter((one) => holds(reading, "observer", one))
    : [node];
  const ids = sources.reverse().flatMap(({ content }) => own(content, NAMESPACES_SLOT)?.id ?? []);
  const texts = ids.length > 0 ? await reading.vault.texts(ids) : undefined;
  const imported = ids
    .flatMap((id) => Object.entries<string>(JSON.parse(texts?.get(id) ?? "{}")))
    .filter(
      ([prefix, uri]) =>
        isPrefix(prefix) && prefix !== "xml" && !STANDARD_NAMESPACES.has(prefix) && uri !== "",
    );
  return new Map([...(isTop ? STANDARD_NAMESPACES : []), ...imported]);
}

export function declarationsOf(namespaces: Namespaces): string {
  return Array.from(namespaces, ([prefix, uri]) => ` xmlns:${prefix}="${xmlAttribute(uri)}"`).join("");
}

/** A Binary value as Base64, never all in memory at once. Erased content comes out empty. */
export function binaryIn(vault: Vault, node: Node, slot: string): AsyncGenerator<string> {
  return base64Of(vault.read(own(node.content, slot)?.id ?? ""));
}
