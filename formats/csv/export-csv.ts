import { type JsonObject, own } from "../../domain/json.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { dataSetOf, type Node } from "../../domain/tree/node.ts";
import { keyOf } from "../../domain/tree/node-key.ts";
import { readProperty } from "../../editors/content/model/properties.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Exporter, ExportTask } from "../exporter.ts";
import { type Exported, exportedNodes, propertiesFor, targetOf } from "../tree/exported-nodes.ts";
import { spellCell } from "./cells.ts";
import { PROPERTY_PREFIX, roleOf } from "./header.ts";
import { writeCsv } from "./write-csv.ts";

/** Always there, so that they can be filled in. */
const USUAL_PROPERTIES = ["description", "category", "language", "topics", "price"];

/** A row for each node under the top. By ids and parent ids, so that one edit renames or moves a node. */
export const csvExporter: Exporter = {
  name: "csv",
  label: "Table (CSV)",
  options: [],
  mediaType: "text/csv",
  extension: "csv",
  write: (task) => writeCsv(rowsOf(task)),
};

async function* rowsOf({ reading, top }: ExportTask): AsyncGenerator<string[]> {
  const all: Exported[] = [];
  const names = new Set(USUAL_PROPERTIES);
  for await (const exported of exportedNodes(reading, top)) {
    if (isInConversation(exported.node)) continue;
    all.push(exported);
    for (const name of Object.keys(tabled(reading, exported.node))) names.add(name);
  }

  const isUsualSet = (node: Node): boolean =>
    dataSetOf(node.id) === reading.kinds.get(node.kind)?.dataSets[0]?.id;
  const traits = Object.entries<(node: Node) => string>({
    target: (node) => targetOf(reading, node, top) ?? "",
    "data set": (node) => (isUsualSet(node) ? "" : String(dataSetOf(node.id))),
    private: (node) => (node.private ? "yes" : ""),
  }).filter(([, cellOf]) => all.some(({ node }) => cellOf(node) !== ""));

  const headings = [...traits.map(([heading]) => heading), ...Array.from(names, headingOf)];
  yield ["id", "parent", "name", "kind", ...headings, "location"];
  for (const { node, above } of all) {
    const properties = tabled(reading, node);
    const values = Array.from(names, (name) => {
      const value = own(properties, name);
      return value === undefined ? "" : spellCell(value, reading.kinds.get(node.kind)?.property(name));
    });
    const location = above.slice(1).map(({ name }) => name);
    const place = [keyOf(node), keyOf(above.at(-1) ?? top), node.name, node.kind];
    yield [...place, ...traits.map(([, cellOf]) => cellOf(node)), ...values, location.join(" > ")];
    await yieldIfBusy();
  }
}

/** A table has no room for the bytes of a content node's Binary properties. */
function tabled(asker: AccessContext, node: Node): JsonObject {
  const all = Object.entries(propertiesFor(asker, node));
  return Object.fromEntries(all.filter(([name, json]) => readProperty(name, json)?.type !== "Binary"));
}

function headingOf(name: string): string {
  const isPlain = /^[a-z][\w:]*$/.test(name) && !roleOf(name) && !name.startsWith(PROPERTY_PREFIX);
  return isPlain ? name : PROPERTY_PREFIX + name;
}
