import { excerpt } from "../../../domain/refusal.ts";
import { valueTypeNamed } from "../../../editors/content/model/values.ts";
import { unreadable } from "../../importer.ts";
import type { Element, FileNode, FileProperty, ViewReader } from "./file-node.ts";

const HOLDS: Readonly<Record<string, readonly string[]>> = {
  "sv:node": ["sv:node", "sv:property"],
  "sv:property": ["sv:value"],
};

export function systemViewReader(
  emit: (node: FileNode) => void,
  warn: (sentence: string) => void,
): ViewReader {
  const open: Element[] = [];
  /** The node whose properties are being read. It is complete at its first child, or its end. */
  let node: FileNode | undefined;
  let values: string[] = [];
  let text = "";

  const finishNode = (): void => {
    if (node) emit(node);
    node = undefined;
  };
  const finishProperty = (element: Element): void => {
    const name = nameOf(element);
    if (!node) {
      throw unreadable(element.line, `The property ${excerpt(name)} must come before the child nodes.`);
    }
    if (node.properties.has(name)) {
      warn(`Line ${element.line}: ${excerpt(name)} is repeated. The last one counts.`);
    }
    node.properties.set(name, propertyOf(element, values));
    values = [];
  };

  return {
    open(element) {
      const outer = open.at(-1)?.name;
      if (outer && !HOLDS[outer]?.includes(element.name)) {
        throw unreadable(element.line, `In the system view, ${outer} cannot hold ${excerpt(element.name)}.`);
      }
      if (element.name === "sv:node") {
        finishNode();
        node = { name: nameOf(element), depth: open.length, line: element.line, properties: new Map() };
      }
      open.push(element);
      text = "";
    },
    text(more, line) {
      if (open.at(-1)?.name === "sv:value") text += more;
      else if (more.trim() !== "") {
        throw unreadable(line, `The text ${excerpt(more.trim())} is in no sv:value.`);
      }
    },
    close() {
      const element = open.pop();
      if (element?.name === "sv:node") finishNode();
      if (element?.name === "sv:property") finishProperty(element);
      if (element?.name === "sv:value") values.push(isEncoded(element, open.at(-1)) ? decode(text) : text);
    },
  };
}

function nameOf({ name, attributes, line }: Element): string {
  const given = attributes.get("sv:name");
  if (given === undefined) throw unreadable(line, `This ${name} has no sv:name.`);
  return given;
}

/** Older exports have no sv:multiple, so any number of values but one means the same. */
function propertyOf({ attributes, line }: Element, values: string[]): FileProperty {
  const named = attributes.get("sv:type")?.trim() ?? "undefined";
  const type = named.toLowerCase() === "undefined" ? "String" : valueTypeNamed(named);
  if (!type) throw unreadable(line, `${excerpt(named)} is not one of JCR's property types.`);
  const multiple = values.length !== 1 || /^\s*(true|1)\s*$/i.test(attributes.get("sv:multiple") ?? "");
  return { type, multiple, values, line };
}

/** A text with characters that XML cannot hold comes as Base64. */
function isEncoded(value: Element, property: Element | undefined): boolean {
  const isBinary = property?.attributes.get("sv:type")?.toLowerCase() === "binary";
  return !isBinary && value.attributes.get("xsi:type")?.endsWith("base64Binary") === true;
}

function decode(base64: string): string {
  return Buffer.from(base64, "base64").toString();
}
