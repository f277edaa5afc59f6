import { isErased, type VaultEntry } from "../../commands/ports/vault.ts";
import { lockInForce } from "../../domain/clock.ts";
import type { Kinds } from "../../domain/kind.ts";
import { accountThatWrote } from "../../domain/people/whose-words.ts";
import { isBlank, withoutDirectionControls } from "../../domain/plain-text.ts";
import { holds, maskOn, maySee, readableProperties, visibleTarget } from "../../domain/rights/access.ts";
import { levelOf, reaches } from "../../domain/rights/levels.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { pathOf, stepOf } from "../../domain/tree/locate.ts";
import { appIdOf, dataSetOf, type Node, type NodeId } from "../../domain/tree/node.ts";
import { joinPath } from "../../domain/tree/paths.ts";
import { childPlaces } from "../../domain/tree/walk.ts";
import type { ContentResource, NodeResource } from "../resources.ts";
import { personOf, type Reading, writerName } from "./reading.ts";

export const ERASED_SUBJECT = "[erased]";
/** These show as fields of the node. Of an imported author's details, readers get the name alone. */
const UNLISTED_SLOTS: ReadonlySet<string> = new Set(["subject", "author"]);

interface Above {
  readonly id: NodeId | null;
  readonly path: string | null;
}

/** Nodes as the caller may know them. That the caller may see them at all is checked before. */
export async function presentNodes(
  reading: Reading,
  nodes: readonly Node[],
  now = new Date().toISOString(),
): Promise<NodeResource[]> {
  const [contents, subjects]: [string[], string[]] = [[], []];
  for (const { content = {} } of nodes) {
    for (const [slot, { id }] of Object.entries(content))
      (UNLISTED_SLOTS.has(slot) ? subjects : contents).push(id);
  }
  const entries = contents.length > 0 ? await reading.vault.describe(contents) : undefined;
  const texts = subjects.length > 0 ? await reading.vault.texts(subjects) : undefined;

  const places = new Map<NodeId | null, Above>();
  return nodes.map((node) => {
    const above = places.get(node.parent) ?? placeOf(reading, node.parent);
    places.set(node.parent, above);
    const resource = present(reading, node, above, now);
    if (isNamedBySubject(node)) {
      resource.name = texts?.get(node.content?.subject?.id ?? "") ?? ERASED_SUBJECT;
    }
    if (node.content?.author) {
      const details = texts?.get(node.content.author.id);
      const name = details ? JSON.parse(details).name : "";
      resource.author = isBlank(name) ? writerName(reading.site, node) : withoutDirectionControls(name);
      resource.authorId = accountThatWrote(reading.site, node);
    }
    if (node.content && contents.length + subjects.length > 0 && resource.level !== "viewer")
      resource.content = contentsOf(node, entries ?? new Map());
    return resource;
  });
}

function placeOf(reading: Reading, id: NodeId | null): Above {
  const parent = id ? reading.site.nodes.get(id) : undefined;
  if (!parent) return { id: null, path: null };
  return { id: holds(reading, "viewer", parent) ? id : null, path: pathOf(reading, parent) };
}

function present(reading: Reading, node: Node, above: Above, now: string): NodeResource {
  const { site } = reading;
  const mask = maskOn(reading, site.nodes.get(node.id) ?? node);
  const target = visibleTarget(reading, node);
  const isBlank = node.target !== undefined && !target;
  const resource: NodeResource = {
    id: node.id,
    kind: node.kind,
    shape: shapeOf(reading, node),
    name: isBlank ? "" : node.name,
    parent: above.id,
    path: node.parent ? (isBlank ? null : above.path && joinPath(above.path, stepOf(reading, node))) : "/",
    order: node.order,
    appId: appIdOf(node.id),
    dataSet: dataSetOf(node.id),
    token: node.token ?? null,
    private: node.private === true,
    version: node.version,
    level: levelOf(mask),
    properties: isBlank ? {} : readableProperties(node.properties, node.levels, mask),
    hasChildren:
      reaches(target ? maskOn(reading, target) : mask, "observer") && hasChildren(reading, target ?? node),
    createdAt: node.createdAt,
    createdBy: node.createdBy,
    createdByName: personOf(site, node.createdBy).displayName,
    updatedAt: node.updatedAt,
    updatedBy: node.updatedBy,
    updatedByName: personOf(site, node.updatedBy).displayName,
  };
  if (node.target) Object.assign(resource, { target: target?.id ?? null, targetKind: target?.kind });
  if (node.lock && lockInForce(node, now)) {
    resource.lock = { ...node.lock, holder: personOf(site, node.lock.holder) };
  }
  return resource;
}

function shapeOf({ kinds }: Reading, node: Node): NodeResource["shape"] {
  const kind = kinds.get(node.kind);
  const startsTree = kind?.startsTree && node.parent && appIdOf(node.parent) !== kind.appId;
  // Without its editor a node is shown as a folder, which keeps all under it within reach.
  return node.target || startsTree ? "junction" : (kind?.shape ?? "folder");
}

function hasChildren(reading: Reading, node: Node): boolean {
  for (const { id, status } of childPlaces(reading.site, node.id)) {
    const child = status === "live" ? reading.site.nodes.get(id) : undefined;
    if (child && maySee(reading, child)) return true;
  }
  return false;
}

function contentsOf(node: Node, entries: ReadonlyMap<string, VaultEntry>): Record<string, ContentResource> {
  const slots: [string, ContentResource][] = [];
  for (const [slot, { id }] of Object.entries(node.content ?? {})) {
    const entry = entries.get(id);
    if (!entry || isErased(entry) || UNLISTED_SLOTS.has(slot)) continue;
    const { mediaType, size, sha256, fileName } = entry;
    slots.push([slot, { id, mediaType, size, sha256, fileName }]);
  }
  return Object.fromEntries(slots);
}

export function isListedSlot(slot: string): boolean {
  return !UNLISTED_SLOTS.has(slot);
}

/** A download is saved under its node's name, which keeps the file's extension if it has none of its own. */
export function nameToSave(
  node: Pick<Node, "kind" | "name">,
  slot: string,
  { fileName }: { readonly fileName?: string },
  kinds: Kinds,
): string {
  if (slot !== "body") return fileName ?? (node.name || slot);
  if (kinds.get(node.kind)?.body?.type !== "file") return fileName ?? node.name;
  const extensionOf = (name = ""): string => /(\.tar)?\.(?!\d+$)[a-z\d]{1,5}$/i.exec(name)?.[0] ?? "";
  return withoutDirectionControls(extensionOf(node.name) ? node.name : node.name + extensionOf(fileName));
}
