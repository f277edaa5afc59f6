import { nodeOf } from "../../domain/events.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import type { EventResource } from "../resources.ts";

export function presentEvent({ logged, data, reason }: ShownEvent): EventResource {
  return {
    specversion: "1.0",
    id: String(logged.position),
    source: "/sysop-desk",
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
