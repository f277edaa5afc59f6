import type { Json } from "../../domain/json.ts";
import { readableProperties } from "../../domain/rights/access.ts";
import { maskOf } from "../../domain/rights/levels.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { catalogPages } from "../catalog-pages.ts";
import type { KindManifest } from "../editor.ts";
import { renderChildren } from "./children.ts";
import { fileLink, linkedText, nothingYet } from "./fragments.ts";
import { type Html, html } from "./html.ts";
import type { RenderContext, Renderer } from "./renderer.ts";

/** The site itself shows these, above and below what a renderer gives. */
const SHOWN_ELSEWHERE = new Set(catalogPages().flatMap(({ properties }) => Object.keys(properties)));

/** For a kind that has no renderer, or whose editor is not loaded: its properties, content and children. */
export function rendererForAny(kind: KindManifest | undefined): Renderer {
  return async (node, context) => {
    const properties = propertyList(node, kind, context);
    const bodyId = kind?.body?.type === "text" ? node.content?.body?.id : undefined;
    const text = bodyId && (await context.reading.vault.texts([bodyId])).get(bodyId);
    const files = Object.entries(node.content ?? {})
      .filter(([slot]) => !(bodyId && slot === "body"))
      .map(([slot, file]) => fileLink(node, slot, file, context));
    const children = await renderChildren(node, context);
    const isEmpty = !properties && !text && files.length === 0 && !node.hasChildren;
    const body = html`${properties}
      ${text && html`<div class="plain" property="text">${linkedText(text)}</div>`}
      ${files.length > 0 && html`<p class="files">${files}</p>`}
      ${children.body}
      ${isEmpty && nothingYet("There is nothing more to show here.")}`;
    return { ...children, body, data: { ...children.data, text } };
  };
}

/** What is for sysops' eyes belongs in the property sheet, and stays off the page for them too. */
function propertyList(
  node: NodeResource,
  kind: KindManifest | undefined,
  { reading }: RenderContext,
): Html | undefined {
  const { levels } = openNode(reading, node.id);
  const rows = Object.entries(readableProperties(node.properties, levels, maskOf("observer")))
    .filter(([name]) => !SHOWN_ELSEWHERE.has(name))
    .map(([name, value]) => html`<dt>${labelOf(kind, name)}</dt><dd>${inWords(value)}</dd>`);
  return rows.length > 0 ? html`<dl class="details">${rows}</dl>` : undefined;
}

function labelOf(kind: KindManifest | undefined, name: string): string {
  const schema = kind?.pages.find(({ properties }) => name in properties)?.properties[name]?.schema;
  return schema && "title" in schema ? String(schema.title) : name;
}

function inWords(value: Json): string {
  if (Array.isArray(value)) return value.map(inWords).join(", ");
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}
