import type { Node } from "../../../domain/tree/node.ts";
import {
  type ContentProperty,
  PRIMARY_TYPE,
  single,
  slotsOf,
  UNSTRUCTURED,
} from "../../../editors/content/model/properties.ts";
import type { Exporter, ExportTask } from "../../exporter.ts";
import { fitsXml, xmlAttribute, xmlText } from "../escapes.ts";
import {
  binaryIn,
  declarationsOf,
  type ExportNode,
  exportedProperties,
  namespacesAt,
  treeOf,
  XML_DECLARATION,
} from "./export-tree.ts";

export const systemViewExporter: Exporter = {
  name: "jcr",
  label: "JCR system view (XML)",
  mediaType: "application/xml",
  extension: "xml",
  options: [],

  async *write(task) {
    const tree = treeOf(task);
    yield XML_DECLARATION;
    yield* writeNode(task, tree, "");
  },
};

async function* writeNode(
  task: ExportTask,
  { node, name, children }: ExportNode,
  indent: string,
): AsyncGenerator<string> {
  const inner = `${indent}  `;
  yield `${indent}<sv:node${declarationsOf(await namespacesAt(task, node))} sv:name="${xmlAttribute(name)}">\n`;
  // The system view cannot leave a node's type unsaid.
  const properties = new Map([
    [PRIMARY_TYPE, single("Name", UNSTRUCTURED)],
    ...exportedProperties(task, node),
  ]);
  for (const [property, held] of properties) {
    const multiple = held.multiple ? ' sv:multiple="true"' : "";
    const opening = `${inner}<sv:property sv:name="${xmlAttribute(property)}" sv:type="${held.type}"${multiple}>\n`;
    const closing = `${inner}</sv:property>\n`;
    if (held.type === "Binary") {
      yield opening;
      yield* writeBytes(task, node, slotsOf(property, held), `${inner}  `);
      yield closing;
    } else {
      yield opening + valueElements(held, `${inner}  `) + closing;
    }
  }
  for (const child of children) yield* writeNode(task, child, inner);
  yield `${indent}</sv:node>\n`;
}

function valueElements({ values }: ContentProperty, indent: string): string {
  const elementOf = (value: string): string =>
    fitsXml(value)
      ? `<sv:value>${xmlText(value)}</sv:value>`
      : `<sv:value xsi:type="xs:base64Binary">${Buffer.from(value).toString("base64")}</sv:value>`;
  return values.map((value) => `${indent}${elementOf(value)}\n`).join("");
}

async function* writeBytes(
  task: ExportTask,
  node: Node,
  slots: string[],
  indent: string,
): AsyncGenerator<string> {
  for (const slot of slots) {
    yield `${indent}<sv:value>`;
    yield* binaryIn(task.reading.vault, node, slot);
    yield "</sv:value>\n";
  }
}
