import type { Json } from "../../../domain/json.ts";
import { exceedsBytes, pastLimit } from "../../../domain/limits.ts";
import { excerpt, Refused } from "../../../domain/refusal.ts";
import type { PropertyDefinition } from "../../../editors/content/model/node-type.ts";
import {
  type ContentProperty,
  convertProperty,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  slotsOf,
  UNSTRUCTURED,
  UUID,
  writeProperty,
} from "../../../editors/content/model/properties.ts";
import { definitionIn, effectiveType } from "../../../editors/content/model/type-registry.ts";
import { isReference } from "../../../editors/content/model/values.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import { unescapeUnits } from "../escapes.ts";
import type { FileNode, FileProperty } from "../read/file-node.ts";

export interface StoredForm {
  readonly properties: Map<string, Json>;
  /** Base64, by slot. */
  readonly binaries: Map<string, string>;
}

export function typeNamesIn({ properties }: FileNode): string[] {
  const mixins = properties.get(MIXIN_TYPES);
  const primary = properties.get(PRIMARY_TYPE)?.values[0]?.trim() || UNSTRUCTURED;
  return [primary, ...(mixins ? splitValues(mixins, true) : []).map((name) => name.trim()).filter(Boolean)];
}

/** A node's properties as the site will hold them. `renamed` has the UUIDs that are to change. */
export function storedFormOf(
  file: ImportFile,
  node: FileNode,
  renamed: ReadonlyMap<string, string>,
): StoredForm {
  const type = effectiveType(file.reading.site, typeNamesIn(node));
  const form: StoredForm = { properties: new Map(), binaries: new Map() };
  for (const [name, given] of node.properties) {
    const definition = definitionIn(type, name);
    const found = shapeOf(file, name, given, definition);
    if (!found) continue;

    const base64 =
      found.type === "Binary" ? found.values.map((value) => checkedBase64(name, given, value)) : [];
    const isId = isReference(definition?.type ?? found.type) || name === UUID;
    const texts = isId ? found.values.map((uuid) => renamed.get(uuid.trim()) ?? uuid.trim()) : found.values;
    const values =
      found.type === "Binary" ? base64.map((value) => String(Buffer.byteLength(value, "base64"))) : texts;
    const property = convertProperty({ ...found, values }, definition);
    if (typeof property === "string") {
      throw unreadable(given.line, `The property ${excerpt(name)} ${property}.`);
    }

    form.properties.set(name, writeProperty(name, property));
    for (const [index, slot] of slotsOf(name, property).entries()) {
      form.binaries.set(slot, base64[index] ?? "");
    }
  }
  checkSize(file, node, form);
  return form;
}

/** The type and the values that a property has in the file; or nothing, if it has no value to keep. */
function shapeOf(
  { warn }: ImportFile,
  name: string,
  given: FileProperty,
  definition: PropertyDefinition | undefined,
): ContentProperty | undefined {
  const type = given.type ?? definition?.type ?? (holdsBytes(name, given) ? "Binary" : "String");
  const multiple = definition ? (definition.multiple ?? false) : (given.multiple ?? false);
  const written = splitValues(given, multiple);
  const all = (definition?.type ?? type) === "Boolean" ? written.map(spelledOut) : written;
  const mayBeEmpty = ["String", "Binary", "URI"].includes(definition?.type ?? type) && name !== UUID;
  const values = mayBeEmpty ? all : all.filter((value) => value.trim() !== "");
  const isLeftOut = values.length === 0 && !multiple;
  if (isLeftOut || values.length < all.length) {
    warn(
      `Line ${given.line}: ${excerpt(name)} has an empty value, which its type cannot hold. It is left out.`,
    );
  }
  return isLeftOut ? undefined : { type, multiple, values };
}

/** PHP writes true as 1, and false as 0 or nothing. */
function spelledOut(value: string): string {
  return /^\s*[01]?\s*$/.test(value) ? String(value.trim() === "1") : value;
}

/** The document view has no types, but `jcr:data` is a Binary wherever the standard defines it. */
function holdsBytes(name: string, { values: [value = ""] }: FileProperty): boolean {
  const packed = name === "jcr:data" ? value.replace(/[\r\n]/g, "") : "";
  return (
    packed.length > 0 && packed.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(packed.replace(/={1,2}$/, ""))
  );
}

/** The standard's document view puts spaces between values, so only a node's type can tell a list. */
function splitValues({ multiple, values }: FileProperty, isList: boolean): readonly string[] {
  if (multiple !== undefined || !isList) return values;
  return (values[0]?.match(/[^ \t\r\n]+/g) ?? []).map(unescapeUnits);
}

/** Node's decoder passes over whatever it does not understand, and would lose bytes in silence. */
function checkedBase64(name: string, { line }: FileProperty, value: string): string {
  const packed = value.replace(/\s+/g, "").replace(/={1,2}$/, "");
  if (!/[^A-Za-z0-9+/]/.test(packed) && packed.length % 4 !== 1) return packed;
  throw unreadable(line, `The Binary property ${excerpt(name)} is not valid Base64.`);
}

function checkSize({ limits }: ImportFile, { name, line }: FileNode, { properties }: StoredForm): void {
  if (!exceedsBytes(JSON.stringify(Object.fromEntries(properties)), limits.propertyBytes)) return;
  const sizes = Array.from(properties, ([property, json]) => ({
    property,
    size: JSON.stringify(json).length,
  }));
  const { property } = sizes.reduce((most, one) => (one.size > most.size ? one : most));
  const what = `At line ${line}: The properties of ${excerpt(name)} are too large, most of all ${excerpt(property)}`;
  const refusal = pastLimit(limits, "propertyBytes", what);
  throw new Refused({ ...refusal, more: { ...refusal.more, line } });
}
