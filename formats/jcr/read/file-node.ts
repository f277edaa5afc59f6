import type { ValueType } from "../../../editors/content/model/values.ts";

/** A property as a file has it, not yet checked. The values of a Binary are Base64. */
export interface FileProperty {
  /** The document view mostly leaves both to the node's type. */
  readonly type?: ValueType;
  readonly multiple?: boolean;
  readonly values: readonly string[];
  readonly line: number;
}

/** A node as a file has it. Its parent is the last node before it with a lesser depth. */
export interface FileNode {
  readonly name: string;
  /** 0 for the file's top node. */
  readonly depth: number;
  readonly line: number;
  readonly properties: Map<string, FileProperty>;
}

export interface Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly line: number;
}

/** Turns the XML of one view into nodes, parents first. Each method may throw `Refused`. */
export interface ViewReader {
  open(element: Element): void;
  text(text: string, line: number): void;
  close(): void;
}
