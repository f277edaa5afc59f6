import type { Html } from "../../editors/rendering/html.ts";
import type { RenderContext, Rendering } from "../../editors/rendering/renderer.ts";
import type { NodeResource } from "../../projections/resources.ts";
import type { Visit } from "../visit.ts";

export interface PageRendering extends Rendering {
  /** The node that the page is about, if that is not the one asked for: a reply's page is its thread's. */
  readonly node?: NodeResource;
  readonly head?: Html;
}

/** With nothing, the kind's renderer makes the page after all. */
export type OwnPage = (
  visit: Visit,
  node: NodeResource,
  context: RenderContext,
) => Promise<PageRendering | undefined>;

/** Whether somebody is looking, as opposed to a browser that fetches ahead or asks only for headers. */
export function isBeingRead({ request, preview }: Visit): boolean {
  return (
    !preview &&
    request.method === "GET" &&
    !/prefetch/.test(`${request.get("Sec-Purpose")} ${request.get("Purpose")}`)
  );
}
