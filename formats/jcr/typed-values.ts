import { type ValueType, valueTypeNamed } from "../../editors/content/model/values.ts";
import type { FileProperty } from "./read/file-node.ts";

// How AEM and FileVault keep types and lists in the document view: {Long}5, [a,b], {Date}[…,…].

/** A value with neither a type nor brackets is plain, and its backslashes are its own. */
export function readTypedValue(text: string): Omit<FileProperty, "line"> {
  const [marker = "", named = ""] = /^\{(\w+)\}/.exec(text) ?? [];
  const type = valueTypeNamed(named);
  const rest = type ? text.slice(marker.length) : text;
  if (rest.startsWith("[") && rest.endsWith("]")) {
    return { type, multiple: true, values: itemsOf(rest.slice(1, -1)) };
  }
  if (type) return { type, multiple: false, values: [unescaped(rest)] };
  return { values: [text.replace(/^\\(?=\\*[[{])/, "")] };
}

/** A plain value, with a backslash before it if it would be taken for a typed one. */
export function writePlainValue(text: string): string {
  const { multiple, values } = readTypedValue(text);
  return multiple === undefined && values[0] === text ? text : `\\${text}`;
}

export function writeTypedValue(
  type: ValueType | undefined,
  multiple: boolean,
  values: readonly string[],
): string {
  const marker = type ? `{${type}}` : "";
  if (!multiple) {
    return type ? marker + escaped(values[0] ?? "", /\\|^\[/g) : writePlainValue(values[0] ?? "");
  }
  const isOneEmpty = values.length === 1 && values[0] === "";
  return `${marker}[${isOneEmpty ? "\\0" : values.map((value) => escaped(value, /[\\,]/g)).join(",")}]`;
}

function itemsOf(list: string): string[] {
  if (list === "") return [];
  const items: string[] = [];
  let start = 0;
  for (const { 0: found, index } of list.matchAll(/\\[\s\S]|,/g)) {
    if (found !== ",") continue;
    items.push(list.slice(start, index));
    start = index + 1;
  }
  return [...items, list.slice(start)].map((item) => (item === "\\0" ? "" : unescaped(item)));
}

function unescaped(text: string): string {
  const meant = (_: string, hex?: string, character = ""): string =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : character;
  return text.replace(/\\(?:u([0-9A-Fa-f]{4})|([\s\S]))/g, meant).toWellFormed();
}

function escaped(text: string, special: RegExp): string {
  return text
    .replace(special, "\\$&")
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
