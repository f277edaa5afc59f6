import type { JobStep, Member } from "../commands/decision.ts";
import type { Limits } from "../domain/limits.ts";
import type { Node } from "../domain/tree/node.ts";
import type { Reading } from "../projections/reading/reading.ts";

/** A file that can be read more than once: a job checks all of it before it writes any. */
export interface Source {
  readonly name: string;
  open(): AsyncIterable<Uint8Array>;
}

/** A node that an import puts things in: one that is there, or one that an earlier step makes. */
export interface Destination {
  /** What a command calls it: an id or a `$ref`. */
  readonly name: string;
  readonly node?: Node;
}

/** Counts of nodes, and sentences for the person who imports. */
export type Tally = { created: number; updated: number; skipped: number; warnings: string[] };

export interface ImportTask {
  readonly reading: Reading & { readonly caller: Member };
  readonly limits: Limits;
  readonly source: Source;
  readonly into: Destination;
  readonly tally: Tally;
}

export interface Importer {
  readonly name: string;
  /** The kind of node that `--into` is made as, if it is missing. */
  readonly makes: "folder" | "board";
  /** Whether a file that starts like this is in the format. Importers are asked in their order. */
  recognises(start: Buffer, fileName: string): boolean;
  /** The commands that the site still lacks. It throws `Refused` for a file that cannot be read. */
  steps(task: ImportTask): AsyncIterable<JobStep>;
}
