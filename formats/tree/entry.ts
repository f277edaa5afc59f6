import type { Command, JobStep } from "../../commands/decision.ts";
import type { JsonObject } from "../../domain/json.ts";
import type { Kind } from "../../domain/kind.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Upload } from "../importer.ts";

/** A node as a file asks for it. */
export interface Entry {
  readonly line: number;
  readonly name: string;
  /** Without it, a node of any kind will do, and a new one is of the kind that is usual in its place. */
  readonly kind?: string;
  readonly dataSet?: number;
  readonly private?: boolean;
  /** What text stands for depends on the kind, which may be known only once the node is found. */
  properties?(kind: Kind): JsonObject;
  readonly body?: string | Upload;
  /** Its other content, by slot. */
  readonly slots?: Readonly<Record<string, Upload>>;
  /** What links in the same file call it. */
  readonly key?: string;
  /** For a link: an entry's key, or else a node's key or path. */
  readonly target?: string;
  /** The node that it was exported from, which is then renamed and moved to fit. */
  readonly origin?: Node;
}

/** A step that, if it is refused, names the line that asked for it. */
export function stepFor({ line }: Pick<Entry, "line">, command: Command): JobStep {
  return { command, where: `line ${line}` };
}
