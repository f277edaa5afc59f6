import type { PageDescription } from "../../client/index.ts";
import { FieldError } from "../kit/index.ts";

/** The part of JSON Schema that a sheet reads. The server checks all of it. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly title?: string;
  readonly description?: string;
  readonly enum?: readonly unknown[];
  readonly items?: Schema;
  readonly default?: unknown;
  readonly readOnly?: boolean;
  readonly "x-lines"?: number;
  /** The value may be stored inside an object, under this key. It is sent back bare. */
  readonly "x-unwrap"?: string;
}

export type Properties = Readonly<Record<string, unknown>>;
/** What has been typed, by property. A field that was not touched is missing. */
export type Texts = Readonly<Record<string, string>>;

export type Control = "text" | "number" | "check" | "choice" | "lines" | "json";

export interface Slot {
  readonly name: string;
  readonly title: string;
  readonly schema: Schema;
  readonly required: boolean;
}

export function slotsOf({ schema }: PageDescription): Slot[] {
  return Object.entries<Schema>(schema.properties).map(([name, property]) => ({
    name,
    title: property.title ?? name,
    schema: property,
    required: schema.required.includes(name),
  }));
}

export function controlOf(schema: Schema): Control {
  const types = [schema.type].flat();
  if (schema.enum) return "choice";
  if (types.includes("string")) return "text";
  if (types.includes("number") || types.includes("integer")) return "number";
  if (types.includes("boolean")) return "check";
  const isFlat = schema.items && !["lines", "json"].includes(controlOf(schema.items));
  return types.includes("array") && isFlat ? "lines" : "json";
}

/** A value as its control shows it. */
export function asText(schema: Schema, stored: unknown): string {
  const key = schema["x-unwrap"];
  const isWrapped = key && stored instanceof Object && !Array.isArray(stored);
  const value = isWrapped ? (stored as Properties)[key] : stored;
  if (value === null || value === undefined) return "";
  if (controlOf(schema) === "lines" && Array.isArray(value)) return value.join("\n");
  return controlOf(schema) === "json" || typeof value === "object"
    ? JSON.stringify(value, null, 2)
    : String(value);
}

/** What was typed, as a value. An empty field clears its property. */
function asValue(slot: Slot, text: string): unknown {
  const { schema, name, title } = slot;
  const fail = (problem: string): never => {
    throw new FieldError(`properties.${name}`, `${title} ${problem}.`);
  };
  if (text.trim() === "") return null;
  switch (controlOf(schema)) {
    case "text":
      return text;
    case "choice":
      return schema.enum?.find((option) => String(option) === text) ?? text;
    case "check":
      return /^(true|false)$/.test(text) ? text === "true" : fail("must be true or false");
    case "number": {
      // 1,5 is a decimal comma; 1,500 could be either, so it is asked about.
      const number = Number(text.replace(/^(\s*-?\d+),(\d{1,2}\s*)$/, "$1.$2"));
      return Number.isFinite(number) ? number : fail("must be a number, such as 1500 or 4.95");
    }
    case "lines":
      return text
        .split("\n")
        .filter((line) => line.trim() !== "")
        .map((line) => asValue({ ...slot, schema: schema.items ?? {} }, line.trim()));
    case "json":
      try {
        return JSON.parse(text);
      } catch {
        return fail("must be JSON");
      }
  }
}

export function isEdited({ name, schema }: Slot, values: Properties, texts: Texts): boolean {
  if (!Object.hasOwn(texts, name)) return false;
  const before = asText(schema, values[name]);
  // A box that was ticked and unticked again is as it was.
  return (
    texts[name] !== before && !(controlOf(schema) === "check" && texts[name] === "false" && before === "")
  );
}

/** The properties to send. It throws a `FieldError` for the first field that is wrong. */
export function changedValues(
  pages: readonly PageDescription[],
  values: Properties,
  texts: Texts,
  { isNew = false } = {},
): Properties {
  const changes = pages.flatMap(slotsOf).flatMap((slot) => {
    const { name, title, schema, required } = slot;
    if (schema.readOnly || !(isEdited(slot, values, texts) || (isNew && required))) return [];
    const untouched = controlOf(schema) === "check" ? "false" : "";
    const value = asValue(slot, texts[name] ?? (asText(schema, schema.default) || untouched));
    if (value === null && required) throw new FieldError(`properties.${name}`, `${title} is required.`);
    return [[name, value]];
  });
  return Object.fromEntries(changes);
}
