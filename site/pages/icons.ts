import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { builtFolder } from "../../api/http/built-folder.ts";
import { type Html, html, trustedHtml } from "../../editors/rendering/html.ts";
import type { NodeResource } from "../../projections/resources.ts";
import type { Visit } from "../visit.ts";

/** Where the build puts the site's style sheet, script and icons. */
export const ASSET_FOLDER = builtFolder("site-assets");

let drawings: ReadonlyMap<string, string> | undefined;

/** The first of some Lucide names that there is a drawing for. It goes inline, to take the text's colour. */
export function icon(...names: unknown[]): Html {
  drawings ??= readDrawings();
  const keys = names.map((name) => (typeof name === "string" ? name.replaceAll("-", "").toLowerCase() : ""));
  const drawing = keys.map((key) => drawings?.get(key)).find(Boolean) ?? "";
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">${trustedHtml(drawing)}</svg>`;
}

/** A link looks like what it leads to. */
export function iconOf({ editors }: Visit, node: NodeResource): Html {
  const shown = { id: node.target ?? node.id, kind: node.targetKind ?? node.kind };
  return icon(node.properties.icon, editors.kindOf(shown)?.icon, "box");
}

function readDrawings(): ReadonlyMap<string, string> {
  const file = join(ASSET_FOLDER, "icons.json");
  return new Map(existsSync(file) ? Object.entries(JSON.parse(readFileSync(file, "utf8"))) : []);
}
