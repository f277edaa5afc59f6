import type { LoggedEvent, Stamp } from "../change.ts";
import { type EditorEvent, isEditorEvent, isNodeEvent, type NodeEvent, nodeOf } from "../events.ts";
import type { JsonObject } from "../json.ts";
import {
  type Asker,
  isAdministrator,
  isPlaceholder,
  maskOn,
  maskUnder,
  readableProperties,
} from "./access.ts";
import { type Mask, maskOf, reaches } from "./levels.ts";

/** History needs `sysop`, and the feed `observer`. */
export type ReadingLevel = "sysop" | "observer";

/** An event with all taken out that its reader may not know. */
export interface ShownEvent {
  readonly logged: LoggedEvent;
  /** The event's fields, without `type`. */
  readonly data: JsonObject;
  readonly reason: string | null;
}

/** Today's grants, both under a stamp of the past and on the node as it stands now. */
export function maskThenAndNow(asker: Asker, id: string, then: Stamp): Mask {
  const node = asker.site.nodes.get(id);
  if (!node || (isPlaceholder(asker, node) && !isAdministrator(asker))) return 0;
  return maskOn(asker, node) & maskUnder(asker, then);
}

/** The one rule for every way in which events leave the site. */
export function showEvent(asker: Asker, logged: LoggedEvent, level: ReadingLevel): ShownEvent | undefined {
  const { event, stamp, before } = logged;
  const id = nodeOf(event);
  const mask = id && stamp ? maskThenAndNow(asker, id, stamp) : maskOnSite(asker, logged);
  if (!reaches(mask, level)) return undefined;
  const reason = reaches(mask, "sysop") ? (logged.reason ?? null) : null;

  if (isEditorEvent(event)) {
    return reaches(mask, event.level ?? level) ? { logged, data: ofEditor(event), reason } : undefined;
  }
  if (!isNodeEvent(event)) {
    return reaches(mask, "manager") ? { logged, data: fieldsOf(event), reason } : undefined;
  }
  const data = ofNode(event, mask, reaches(before ? maskUnder(asker, before) & mask : mask, "sysop"));
  return data && { logged, data, reason };
}

/** Events that have no node: administrators read them, and a token's maker reads about it. */
function maskOnSite(asker: Asker, { event }: LoggedEvent): Mask {
  const token = "token" in event && event.token ? asker.site.tokens.get(event.token) : undefined;
  return isAdministrator(asker) || token?.maker === asker.caller.account ? maskOf("super") : 0;
}

function fieldsOf({ type: _, ...fields }: { readonly type: string }): JsonObject {
  return fields;
}

function ofEditor({ node, data, content }: EditorEvent): JsonObject {
  return { ...data, ...(node && { node }), ...(content && { content }) } as JsonObject;
}

function ofNode(event: NodeEvent, mask: Mask, withOld: boolean): JsonObject | undefined {
  const { from, levels: _, copyOf: __, ...data } = fieldsOf(event);
  if (event.type === "NodeCreated") {
    return { ...data, properties: readableProperties(event.properties, event.levels, mask) };
  }
  if (event.type === "PropertiesSet") {
    const to = readableProperties(event.to, event.levels, mask);
    if (Object.keys(to).length === 0) return undefined;
    const old = readableProperties(event.from, event.levels, mask);
    return withOld ? { ...data, from: old, to } : { ...data, to };
  }
  return withOld && from !== undefined ? { ...data, from } : data;
}
