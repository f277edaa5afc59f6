import type { Node } from "../../../domain/tree/node.ts";
import {
  type ContentProperty,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  propertyOf,
  slotsOf,
  typeNamesOf,
} from "../../../editors/content/model/properties.ts";
import type { Exporter, ExportTask } from "../../exporter.ts";
import { escapeListItem, escapeXmlName, xmlAttribute, xmlText } from "../escapes.ts";
import { NAMESPACES_OPTION, namespaceFinder, prefixOf } from "../namespaces.ts";
import { XML_CHARACTERS, XML_TEXT } from "../read/read-document-view.ts";
import { writePlainValue, writeTypedValue } from "../typed-values.ts";
import {
  binaryIn,
  declarationsOf,
  type ExportNode,
  exportedProperties,
  namespacesAt,
  treeOf,
  XML_DECLARATION,
} from "./export-tree.ts";

export const documentViewExporter: Exporter = {
  name: "jcr-document",
  label: "JCR document view (XML)",
  mediaType: "application/xml",
  extension: "xml",
  options: [
    {
      name: "values",
      description:
        "plain, as the standard has them (the default); or typed, as AEM does, which keeps types and lists",
      choices: ["plain", "typed"],
    },
    NAMESPACES_OPTION,
  ],

  async *write(task) {
    const tree = treeOf(task);
    const namespaceFor = namespaceFinder(task.options.namespaces);
    yield XML_DECLARATION;
    yield* writeElement({ ...task, namespaceFor }, tree, new Set(["", "xml"]), "\n");
    yield "\n";
  },
};

/** `margin` starts a line at this element's depth. Among text it is empty, since it would add to the text. */
async function* writeElement(
  task: ExportTask & { namespaceFor(prefix: string): string },
  { node, name, children }: ExportNode,
  inScope: ReadonlySet<string>,
  margin: string,
): AsyncGenerator<string> {
  const tag = escapeXmlName(name);
  const properties = exportedProperties(task, node);
  const namespaces = await namespacesAt(task, node);
  const names = [name, ...properties.map(([property]) => property), ...typeNamesOf(node.properties)];
  for (const prefix of names.map((one) => prefixOf(escapeXmlName(one)))) {
    // Here a prefix is part of the XML, and must have a namespace even if it came without one.
    if (!inScope.has(prefix) && !namespaces.has(prefix)) {
      namespaces.set(prefix, task.namespaceFor(prefix));
    }
  }

  yield `<${tag}${declarationsOf(namespaces)}`;
  for (const [property, held] of properties) {
    yield ` ${escapeXmlName(property)}="`;
    if (held.type === "Binary") yield* writeBytes(task, node, property, held);
    else yield xmlAttribute(attributeOf(task, property, held));
    yield '"';
  }
  if (children.length === 0) return yield "/>";

  yield ">";
  const texts = children.map(textIn);
  const isAmongText = margin === "" || texts.some((text) => text !== undefined);
  const inner = isAmongText ? "" : `${margin}  `;
  const scope = namespaces.size > 0 ? new Set([...inScope, ...namespaces.keys()]) : inScope;
  for (const [index, child] of children.entries()) {
    yield inner + xmlText(texts[index] ?? "");
    if (texts[index] === undefined) yield* writeElement(task, child, scope, inner);
  }
  yield `${isAmongText ? "" : margin}</${tag}>`;
}

/** The text that a node stands for, if it is nothing but that. */
function textIn({ node, name, children }: ExportNode): string | undefined {
  if (name !== XML_TEXT || children.length > 0) return undefined;
  const held = propertyOf(node.properties, XML_CHARACTERS);
  const isAlone = Object.keys(node.properties).every(
    (other) => other === XML_CHARACTERS || other === PRIMARY_TYPE,
  );
  return isAlone && held?.type === "String" && !held.multiple && held.values[0]?.trim()
    ? held.values[0]
    : undefined;
}

function attributeOf(
  { options }: ExportTask,
  name: string,
  { type, multiple, values }: ContentProperty,
): string {
  if (options.values !== "typed") {
    return writePlainValue((multiple ? values.map(escapeListItem) : values).join(" "));
  }
  const isImplied = type === "String" || name === PRIMARY_TYPE || name === MIXIN_TYPES;
  return writeTypedValue(isImplied ? undefined : type, multiple, values);
}

async function* writeBytes(
  task: ExportTask,
  node: Node,
  name: string,
  held: ContentProperty,
): AsyncGenerator<string> {
  const isTyped = task.options.values === "typed";
  const [opening, closing] = isTyped && held.multiple ? ["[", "]"] : ["", ""];
  yield (isTyped ? "{Binary}" : "") + opening;
  for (const [index, slot] of slotsOf(name, held).entries()) {
    if (index > 0) yield isTyped ? "," : " ";
    yield* binaryIn(task.reading.vault, node, slot);
  }
  yield closing;
}
