import { prefixOf } from "./namespaces.ts";

const NAME_START =
  "A-Za-z_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u3001-\\uD7FF";
const LOOKS_ESCAPED = "_(?=x[0-9A-Fa-f]{4})";
const UNFIT_IN_NAME = new RegExp(`${LOOKS_ESCAPED}|^[^${NAME_START}]|[^${NAME_START}0-9.-]`, "g");
const PREFIX = new RegExp(`^(?!xmlns$|sv$)[${NAME_START}][${NAME_START}0-9.-]*$`);
const UNFIT_IN_LIST = new RegExp(`${LOOKS_ESCAPED}|[ \\t\\r\\n]`, "g");

/** XML cannot hold these, not even as references. */
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function escapeUnit(unit: string): string {
  return `_x${unit.charCodeAt(0).toString(16).padStart(4, "0")}_`;
}

/** Undoes `_xHHHH_`, with which the document view writes what an XML name or a list cannot hold. */
export function unescapeUnits(text: string): string {
  const unit = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, unit).toWellFormed();
}

export function isPrefix(text: string): boolean {
  return PREFIX.test(text);
}

/** A colon that does not follow a usable prefix is escaped like any other character. */
export function escapeXmlName(name: string): string {
  const prefix = prefixOf(name);
  const local = name.slice(prefix.length + 1);
  if (isPrefix(prefix) && local !== "") return `${prefix}:${local.replace(UNFIT_IN_NAME, escapeUnit)}`;
  return name.replace(UNFIT_IN_NAME, escapeUnit).replace(/^x(?=mlns$)/, escapeUnit);
}

export function escapeListItem(value: string): string {
  return value.replace(UNFIT_IN_LIST, escapeUnit);
}

export function fitsXml(text: string): boolean {
  return text.search(NOT_XML) < 0;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function reference(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

/** A parser would turn a bare CR into a line feed. */
export function xmlText(text: string): string {
  return text.replace(NOT_XML, escapeUnit).replace(/[&<>\r]/g, reference);
}

/** A parser would turn a bare tab or line feed into a space. */
export function xmlAttribute(text: string): string {
  return xmlText(text).replace(/["\t\n]/g, reference);
}
