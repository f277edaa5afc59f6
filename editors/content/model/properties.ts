import { type Json, type JsonObject, own, sameJson } from "../../../domain/json.ts";
import { notOfType, parseValue, VALUE_TYPES, type ValueType } from "./values.ts";

// A content node's properties are the node's own JSON properties, and each says its own type:
// plain JSON where that is enough, and otherwise { type, value }, { type, values } or, for a
// Binary, { type, bytes }. This is a stored format.

export const CONTENT_APP = 8;
export const CONTENT_KIND = "content";

export const PRIMARY_TYPE = "jcr:primaryType";
export const MIXIN_TYPES = "jcr:mixinTypes";
export const UUID = "jcr:uuid";
export const UNSTRUCTURED = "nt:unstructured";

/** The content slot for the XML namespaces that came with an imported tree, as JSON. */
export const NAMESPACES_SLOT = "namespaces";

export interface ContentProperty {
  readonly type: ValueType;
  readonly multiple: boolean;
  /** Exactly one, unless it is multiple. Those of a Binary are its sizes in bytes. */
  readonly values: readonly string[];
}

export function single(type: ValueType, value: string): ContentProperty {
  return { type, multiple: false, values: [value] };
}

/** What a JSON value says, its values still unchecked; or nothing, if it has none of the forms. */
export function readProperty(name: string, json: Json | undefined): ContentProperty | undefined {
  if (json === null || json === undefined) return undefined;
  if (typeof json !== "object" || Array.isArray(json)) {
    const isName = name === PRIMARY_TYPE || name === MIXIN_TYPES;
    return withValues(isName ? "Name" : plainTypeOf([json].flat()), json);
  }
  const { type: named, ...rest } = json as JsonObject;
  const type = VALUE_TYPES.find((one) => one === named);
  const [field, ...others] = Object.keys(rest);
  const held = own(rest, field ?? "") ?? null;
  return type && others.length === 0 && field === fieldOf(type, Array.isArray(held))
    ? withValues(type, held)
    : undefined;
}

/** The shortest JSON that reads back as this property. */
export function writeProperty(name: string, property: ContentProperty): Json {
  const { type, multiple, values } = property;
  const shaped = (all: readonly Json[]): Json => (multiple ? all : (all[0] ?? null));
  const plain = shaped(values.map((text) => plainValue(type, text)));
  if (sameJson(readProperty(name, plain), property)) return plain;
  const keepsText = type !== "Binary" && type !== "Boolean";
  return { type, [fieldOf(type, multiple)]: keepsText ? shaped(values) : plain };
}

/** A JSON number or boolean where that loses nothing, and otherwise the text. */
export function plainValue(type: ValueType, text: string): string | number | boolean {
  if (type === "Boolean") return text === "true";
  const number = Number(text);
  if (type === "Long" || type === "Binary") return Number.isSafeInteger(number) ? number : text;
  return type === "Double" && Number.isFinite(number) ? number : text;
}

/** The property in the type and form wanted; or what is wrong, to follow its name in a sentence. */
export function convertProperty(
  property: ContentProperty,
  { type, multiple }: { readonly type: ValueType; readonly multiple?: boolean } = property,
): ContentProperty | string {
  if ((type === "Binary") !== (property.type === "Binary")) {
    return `must be a ${type}, not a ${property.type}`;
  }
  if (!multiple && property.values.length !== 1) return "takes exactly one value";
  const values: string[] = [];
  for (const text of property.values) {
    const value = parseValue(type, text);
    if (value === undefined) return notOfType(type, text);
    values.push(value);
  }
  return { type, multiple: multiple ?? false, values };
}

export function propertiesOf(stored: JsonObject): [name: string, property: ContentProperty][] {
  return Object.entries(stored).flatMap(([name, json]) => {
    const property = readProperty(name, json);
    return property ? [[name, property]] : [];
  });
}

/** A node that does not name its type is unstructured. */
export function propertyOf(stored: JsonObject, name: string): ContentProperty | undefined {
  return readProperty(name, own(stored, name) ?? (name === PRIMARY_TYPE ? UNSTRUCTURED : undefined));
}

/** The primary type, then the mixins. */
export function typeNamesOf(stored: JsonObject): string[] {
  return [PRIMARY_TYPE, MIXIN_TYPES].flatMap((name) => propertyOf(stored, name)?.values ?? []);
}

export function uuidOf(stored: JsonObject): string | undefined {
  return propertyOf(stored, UUID)?.values[0];
}

/** The content slots that hold a property's bytes, one for each value: `jcr:data[1]`. */
export function slotsOf(name: string, property: ContentProperty | undefined): string[] {
  return property?.type === "Binary" ? property.values.map((_, index) => `${name}[${index + 1}]`) : [];
}

export function isPropertyName(name: string): boolean {
  return /^[^\p{Cc}]{1,255}$/u.test(name) && name.trim() !== "" && name !== "*";
}

function fieldOf(type: ValueType, multiple: boolean): string {
  if (type === "Binary") return "bytes";
  return multiple ? "values" : "value";
}

function plainTypeOf(values: readonly Json[]): ValueType {
  if (values.length === 0) return "String";
  if (values.every((value) => typeof value === "boolean")) return "Boolean";
  if (values.every(Number.isSafeInteger)) return "Long";
  return values.every((value) => typeof value === "number") ? "Double" : "String";
}

function withValues(type: ValueType, held: Json): ContentProperty | undefined {
  const values: readonly Json[] = Array.isArray(held) ? held : [held];
  if (values.some((value) => typeof value === "object")) return undefined;
  return { type, multiple: Array.isArray(held), values: values.map(String) };
}

export function mayHoldContent({ kind }: { readonly kind: string }): boolean {
  return kind === CONTENT_KIND || kind === "folder";
}
