import { holds } from "../../domain/rights/access.ts";
import { presentNodes } from "../../projections/reading/present-nodes.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { renderChildren } from "../rendering/children.ts";
import { fileLink, linkedText, nothingYet } from "../rendering/fragments.ts";
import { type Html, html } from "../rendering/html.ts";
import type { RenderContext, Renderer } from "../rendering/renderer.ts";
import { time } from "../rendering/times.ts";
import {
  type ContentProperty,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  propertiesOf,
  slotsOf,
  UUID,
} from "./model/properties.ts";
import { nodeWithUuid } from "./model/references.ts";
import { effectiveTypeOf } from "./model/type-registry.ts";
import { isReference } from "./model/values.ts";

/** The repository's own bookkeeping, which tells a reader nothing. */
const UNSHOWN = new Set([PRIMARY_TYPE, MIXIN_TYPES, UUID, "goWord", "jcr:createdBy", "jcr:lastModifiedBy"]);

/** The properties, under the labels that the node's types give them, and then the children. */
export const renderContent: Renderer = async (node, context) => {
  const { definitions } = effectiveTypeOf(context.reading.site, node.properties);
  const rows: Html[] = [];
  for (const [name, property] of propertiesOf(node.properties)) {
    // The site itself shows a plain description, under the title.
    if (UNSHOWN.has(name) || (name === "description" && typeof node.properties.description === "string")) {
      continue;
    }
    const values = await renderedValues(node, name, property, context);
    if (values.length === 0) continue;
    const listed = values.map((value, index) => html`${index > 0 && ", "}${value}`);
    rows.push(html`<dt>${definitions.get(name)?.label || name}</dt><dd>${listed}</dd>`);
  }
  const children = await renderChildren(node, context);
  const body = html`${rows.length > 0 && html`<dl class="details">${rows}</dl>`}
    ${children.body}
    ${rows.length === 0 && !node.hasChildren && nothingYet("There is nothing here yet.")}`;
  return { ...children, body };
};

async function renderedValues(
  node: NodeResource,
  name: string,
  property: ContentProperty,
  context: RenderContext,
): Promise<(Html | string)[]> {
  const { reading } = context;
  const { type, values } = property;
  if (isReference(type)) {
    const targets = values.flatMap((uuid) => nodeWithUuid(reading.site, uuid) ?? []);
    const shown = await presentNodes(
      reading,
      targets.filter((target) => holds(reading, "observer", target)),
    );
    return shown.map((target) => html`<a href="${context.urlOf(target)}">${target.name}</a>`);
  }
  if (type === "Binary") {
    return slotsOf(name, property).flatMap((slot) => {
      const file = node.content?.[slot];
      return file ? fileLink(node, slot, file, context) : [];
    });
  }
  if (type === "Boolean") return values.map((value) => (value === "true" ? "Yes" : "No"));
  return values.map((value) => (type === "Date" ? time(value) : linkedText(value)));
}
