import type { KindDescription, NodeResource } from "../../client/index.ts";
import { isBlank, withoutDirectionControls } from "../../domain/plain-text.ts";
import { capital } from "../kit/index.ts";
import { session } from "../window/session.ts";

/** Nothing, if the kind's editor is not loaded. */
export function kindNamed(name: string | undefined): KindDescription | undefined {
  return session.get()?.kinds.find((kind) => kind.name === name);
}

/** Those that a search can be narrowed to. */
export function allKinds(): KindDescription[] {
  return session.get()?.kinds.filter(({ name }) => name !== "root") ?? [];
}

/** The kind that opening a node leads to: for a link, its target's. */
export function kindOpened(node: NodeResource): KindDescription | undefined {
  return kindNamed(node.targetKind ?? node.kind);
}

/** The kind that an uploaded file becomes. */
export function fileKind(): KindDescription | undefined {
  return session.get()?.kinds.find(({ body }) => body === "file");
}

export function isLink(node: NodeResource): boolean {
  return node.target !== undefined;
}

export function isNamedBySubject(node: NodeResource): boolean {
  return kindNamed(node.kind)?.isNamedBySubject ?? false;
}

/** Whether nodes of a kind, or of any kind, may be put in a node. */
export function mayHold(node: NodeResource, kind?: string): boolean {
  // The root holds what a folder holds.
  const holder = node.path === "/" ? "folder" : (node.targetKind ?? node.kind);
  const candidates = kind ? [kindNamed(kind)] : (session.get()?.kinds ?? []);
  return candidates.some((candidate) => candidate?.parents.includes(holder));
}

export function labelOf(node: NodeResource): string {
  const label = kindOpened(node)?.label ?? capital(node.kind);
  return node.target ? `Link to ${label.toLowerCase()}` : label;
}

export function nameOf(node: NodeResource): string {
  if (!isBlank(node.name)) return withoutDirectionControls(node.name);
  if (isLink(node)) return "Link that leads nowhere";
  return node.path === "/" ? labelOf(node) : "Untitled";
}

/** Where a node stands, as a path. */
export function locationOf({ path }: NodeResource): string {
  if (path === null) return "In a place that you cannot see";
  return `/${stepsOf(path).slice(0, -1).join("/")}`;
}

/** A slash inside a name has a backslash before it, and stays so. */
export function stepsOf(path: string): string[] {
  return path.match(/(?:\\.|[^/\\])+/g) ?? [];
}

export function descriptionOf({ properties: { description } }: NodeResource): string {
  return typeof description === "string" ? description : "";
}
