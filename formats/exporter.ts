import type { Node } from "../domain/tree/node.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { Format, OptionValues } from "./format.ts";

export interface ExportTask {
  readonly reading: Reading;
  /** The caller may open it. What lies under it is for the exporter to check. */
  readonly top: Node;
  readonly options: OptionValues;
}

export interface Exporter extends Format {
  readonly mediaType: string;
  /** Without the dot. */
  readonly extension: string;
  /** The file, in pieces of any size. To refuse, it throws `Refused` before the first. */
  write(task: ExportTask): AsyncIterable<string>;
}
