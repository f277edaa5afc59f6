import type { SiteEvent } from "../../domain/events.ts";
import type { DecidedField } from "../../domain/undo/decided-field.ts";
import type { Rules } from "../decision.ts";

/** An undo keeps count of its progress by fields, so an event that decides none is given a field of its own. */
export function decidedFieldsOf(rules: Pick<Rules, "descriptorOf">, event: SiteEvent): DecidedField[] {
  const fields = rules.descriptorOf(event).decides(event);
  return fields.length > 0 ? fields : [{ key: JSON.stringify(event), field: "", conflict: "" }];
}
