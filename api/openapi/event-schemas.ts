import { ID, objectOf } from "../../domain/events/field-schemas.ts";
import { CORE_DESCRIPTORS } from "../../domain/events.ts";
import type { Editors } from "../../editors/loader/editors.ts";

const NOTICES = [
  ["NodeEntered", "A notice: read this node and all under it again."],
  ["NodeLeft", "A notice: you can no longer open this node. Check all that you hold under it."],
].map(([type, description]) => ({ type, description, fields: { node: ID } }));

/** The `data` of every event type, with its description. */
export function eventSchemas(editors: Editors): Record<string, Readonly<Record<string, unknown>>> {
  const ofCore = [...CORE_DESCRIPTORS.values(), ...NOTICES].map(({ type, description, fields }) => [
    type,
    { ...objectOf(fields), description, additionalProperties: false },
  ]);
  const ofEditors = editors.all.flatMap(({ events = {} }) =>
    Object.entries(events).map(([type, { data, description }]) => [type, { ...data, description }]),
  );
  return Object.fromEntries([...ofCore, ...ofEditors]);
}
