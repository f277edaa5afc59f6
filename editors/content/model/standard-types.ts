import type { NodeType, PropertyDefinition } from "./node-type.ts";
import { MIXIN_TYPES, PRIMARY_TYPE, UNSTRUCTURED, UUID } from "./properties.ts";
import type { ValueType } from "./values.ts";

export const BASE = "nt:base";

const one = (name: string, type: ValueType = "String"): PropertyDefinition => ({ name, type });
const many = (name: string, type: ValueType): PropertyDefinition => ({ name, type, multiple: true });
const needed = (name: string, type: ValueType): PropertyDefinition => ({ name, type, mandatory: true });

function primary(name: string, supertypes: string[], ...properties: PropertyDefinition[]): NodeType {
  return { name, supertypes, properties };
}

function mixin(name: string, supertypes: string[], ...properties: PropertyDefinition[]): NodeType {
  return { name, mixin: true, supertypes, properties };
}

/** What another repository keeps for its own workings. It is held as it comes. */
function unchecked(name: string, ...supertypes: string[]): NodeType {
  return { name, supertypes, open: true };
}

const TYPES: readonly NodeType[] = [
  { ...primary(BASE, [], one(PRIMARY_TYPE, "Name"), many(MIXIN_TYPES, "Name")), abstract: true },
  { name: UNSTRUCTURED, open: true },
  { ...primary("nt:hierarchyNode", ["mix:created"]), abstract: true },
  primary("nt:folder", ["nt:hierarchyNode"]),
  primary("nt:file", ["nt:hierarchyNode"]),
  primary("nt:linkedFile", ["nt:hierarchyNode"], needed("jcr:content", "Reference")),
  primary("nt:resource", ["mix:mimeType", "mix:lastModified"], needed("jcr:data", "Binary")),
  primary(
    "nt:address",
    [],
    ...["jcr:protocol", "jcr:host", "jcr:port", "jcr:repository", "jcr:workspace"].map((name) => one(name)),
    one("jcr:path", "Path"),
    one("jcr:id", "WeakReference"),
  ),
  primary("nt:query", [], one("jcr:statement"), one("jcr:language")),
  unchecked("nt:nodeType"),
  unchecked("nt:propertyDefinition"),
  unchecked("nt:childNodeDefinition"),
  unchecked("nt:versionHistory", "mix:referenceable"),
  unchecked("nt:versionLabels"),
  unchecked("nt:version", "mix:referenceable"),
  unchecked("nt:frozenNode", "mix:referenceable"),
  unchecked("nt:versionedChild"),
  unchecked("nt:activity", "mix:referenceable"),
  unchecked("nt:configuration", "mix:versionable"),

  mixin("mix:referenceable", [], one(UUID)),
  mixin("mix:created", [], one("jcr:created", "Date"), one("jcr:createdBy")),
  mixin("mix:lastModified", [], one("jcr:lastModified", "Date"), one("jcr:lastModifiedBy")),
  mixin("mix:title", [], one("jcr:title"), one("jcr:description")),
  mixin("mix:language", [], one("jcr:language")),
  mixin("mix:mimeType", [], one("jcr:mimeType"), one("jcr:encoding")),
  mixin("mix:etag", [], one("jcr:etag")),
  mixin("mix:lockable", [], one("jcr:lockOwner"), one("jcr:lockIsDeep", "Boolean")),
  mixin("mix:shareable", ["mix:referenceable"]),
  mixin("mix:lifecycle", [], one("jcr:lifecyclePolicy", "Reference"), one("jcr:currentLifecycleState")),
  mixin("mix:simpleVersionable", [], one("jcr:isCheckedOut", "Boolean")),
  mixin(
    "mix:versionable",
    ["mix:simpleVersionable", "mix:referenceable"],
    one("jcr:versionHistory", "Reference"),
    one("jcr:baseVersion", "Reference"),
    many("jcr:predecessors", "Reference"),
    many("jcr:mergeFailed", "Reference"),
    one("jcr:activity", "Reference"),
    one("jcr:configuration", "Reference"),
  ),
];

export const STANDARD_TYPES: ReadonlyMap<string, NodeType> = new Map(TYPES.map((type) => [type.name, type]));

/** What any node may have, whatever its type. Exports carry a UUID without its mixin often enough. */
export const ON_EVERY_NODE: readonly PropertyDefinition[] = [
  one(PRIMARY_TYPE, "Name"),
  many(MIXIN_TYPES, "Name"),
  one(UUID),
  one("goWord"),
];
