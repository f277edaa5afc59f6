import type { JobStep, SignedInCaller } from "../commands/decision.ts";
import type { Limits } from "../domain/limits.ts";
import { Refused, refuse } from "../domain/refusal.ts";
import type { Node } from "../domain/tree/node.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { Format, OptionValues } from "./format.ts";
import type { Source } from "./source.ts";
import type { Spool } from "./spool.ts";

/** A node that an import puts things in: one that is there, or one that an earlier step makes. */
export interface Destination {
  /** What a command calls it: an id or a `$ref`. */
  readonly name: string;
  readonly kind: string;
  readonly node?: Node;
}

/** Counts of nodes. */
export type Tally = { created: number; updated: number; skipped: number };

export interface ImportFile {
  readonly reading: Reading & { readonly caller: SignedInCaller };
  readonly limits: Limits;
  readonly source: Source;
  readonly options: OptionValues;
  /** Mails a new member the way to choose a password. Absent if the site sends no mail. */
  readonly welcome?: (login: string) => Promise<void>;
  /** Tells the person who imports. However often it is called, the report stays short. */
  warn(sentence: string): void;
  /** Counts something that is left out, under a phrase that says what and why: "comments that were never approved". */
  passOver(what: string, count?: number): void;
  /** A list on disk, which lasts as long as the import. */
  spool<T>(): Spool<T>;
}

export interface Upload {
  readonly bytes: Uint8Array;
  readonly mediaType: string;
  readonly fileName?: string;
}

export interface ImportTask extends ImportFile {
  readonly into: Destination;
  /** Tells `into` from other places, and is the same before and after it is made. */
  readonly address: string;
  readonly tally: Tally;
  /** Stores a file for a command to name. While the job only checks, it stores nothing and gives no id. */
  upload(file: Upload, where: string): Promise<string | undefined>;
}

/** What a file holds. */
export interface Import {
  /** What `into` is made as, if it is missing. By default, as the kind that is usual in its place. */
  readonly makes?: { readonly kind: string; readonly dataSet?: number };
  /** The commands that the site still lacks. Called twice: to check, and then to write. */
  steps(task: ImportTask): AsyncIterable<JobStep>;
  /** Called once all is written. */
  finish?(): Promise<void>;
}

export interface Importer extends Format {
  /** Whether it takes the files of a folder or an archive together: one by one, or as one long text. */
  readonly takesSeveral?: boolean;
  /** What it makes belongs to the whole site, so `into` does not matter. */
  readonly isSiteWide?: boolean;
  /** Whether a file that starts with this text is in the format. Importers are asked in their order. */
  recognises(start: string, fileName: string): boolean;
  /** Called once, inside the job. It and the steps throw `Refused` for a file that cannot be read. */
  read(file: ImportFile): Import | Promise<Import>;
}

export function unreadable(line: number, cause: string): Refused {
  return new Refused(refuse("invalid", `At line ${line}: ${cause}`, { line }));
}
