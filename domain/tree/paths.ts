import { isNodeId, type NodeId } from "./node.ts";

/** One step of a path: `name`, `name[2]`, or `[2-1-57]` for a node whose name is in the vault. */
export type Step = { readonly name: string; readonly index: number } | { readonly id: NodeId };

function escapeName(name: string): string {
  return /[/[\\]/.test(name) ? name.replace(/[/[\\]/g, "\\$&") : name;
}

export function formatStep(step: Step): string {
  if ("id" in step) return `[${step.id}]`;
  return step.index > 1 ? `${escapeName(step.name)}[${step.index}]` : escapeName(step.name);
}

export function joinPath(parent: string, step: string): string {
  return parent === "/" ? `/${step}` : `${parent}/${step}`;
}

/** Doubled and trailing slashes are passed over. A `[` that opens no index is part of the name. */
export function parsePath(path: string): Step[] {
  return (path.match(/(?:\\[\s\S]|\\$|[^/\\])+/g) ?? []).map(parseStep);
}

function parseStep(text: string): Step {
  if (/^[ -Z^-~]*$/.test(text)) return { name: text.trim(), index: 1 };
  const [, before = "", inside = ""] = /^((?:\\[\s\S]|[^\\])*)\[([\d-]+)\]$/.exec(text) ?? [];
  if (before === "" && isNodeId(inside)) return { id: inside };
  const indexed = before !== "" && /^[1-9]\d*$/.test(inside);
  const name = (indexed ? before : text).replace(/\\([\s\S])/g, "$1");
  return { name: name.trim().normalize("NFC"), index: indexed ? Number(inside) : 1 };
}
