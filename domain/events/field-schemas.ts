import type { JsonObject } from "../json.ts";

// JSON Schema for the fields of events as the feed gives them. A test holds real events to these schemas.

export interface OptionalField {
  readonly optional: JsonObject;
}

/** The field is in the log, and no reader is shown it. */
export const HIDDEN = "hidden";

type FieldSchema = JsonObject | OptionalField | typeof HIDDEN;

/** The compiler asks for one entry for each field of the event. */
export type FieldSchemas<Event> = { readonly [Field in Exclude<keyof Event, "type">]-?: FieldSchema };

export const TEXT = { type: "string" };
export const INTEGER = { type: "integer" };
export const BOOLEAN = { type: "boolean" };
export const ANY_OBJECT = { type: "object" };
export const ID = TEXT;
export const CONTENT = objectOf({ id: ID, hash: TEXT });

export function optional(schema: JsonObject): OptionalField {
  return { optional: schema };
}

export function nullable(schema: JsonObject): JsonObject {
  return { anyOf: [schema, { type: "null" }] };
}

export function objectOf(fields: Readonly<Record<string, FieldSchema>>): JsonObject {
  const properties: Record<string, JsonObject> = {};
  const required: string[] = [];
  for (const [name, field] of Object.entries(fields)) {
    if (field === HIDDEN) continue;
    const { optional } = field as Partial<OptionalField>;
    properties[name] = optional ?? (field as JsonObject);
    if (!optional) required.push(name);
  }
  return { type: "object", required, properties };
}
