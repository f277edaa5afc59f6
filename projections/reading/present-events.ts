import { nodeOf } from "../../domain/events.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import type { EventResource } from "../resources.ts";

export const DEFAULT_EVENT_SOURCE = "/sysop-desk";

export function presentEvent({ logged, data, reason }: ShownEvent, source: string): EventResource {
  return {
    specversion: "1.0",
    id: String(logged.position),
    source,
    type: logged.event.type,
    subject: nodeOf(logged.event),
    time: logged.at,
    datacontenttype: "application/json",
    change: logged.change,
    actor: logged.actor,
    job: logged.job,
    reason: reason ?? undefined,
    data,
  };
}
