import type { JobStep } from "../commands/decision.ts";
import type { JobPlan } from "../commands/jobs/job.ts";
import { invalid, notFound, orThrow, Refused } from "../domain/refusal.ts";
import { need } from "../domain/rights/actions.ts";
import { followSteps, locate, opened } from "../domain/tree/locate.ts";
import { parsePath } from "../domain/tree/paths.ts";
import { areas } from "./areas/import-areas.ts";
import type { Destination, Importer, ImportTask, Source, Tally } from "./importer.ts";

export const IMPORTERS: readonly Importer[] = [areas];

export interface ImportRequest extends Pick<ImportTask, "reading" | "limits" | "source"> {
  /** A node's id, or a path, which is made as far as it is missing. */
  readonly into: string;
  /** Without it, the content decides. */
  readonly format?: string;
}

export async function planImport(request: ImportRequest): Promise<JobPlan> {
  const importer = await importerFor(request.source, request.format);
  let tally: Tally;
  return {
    kind: "import",
    async *steps() {
      tally = { created: 0, updated: 0, skipped: 0, warnings: [] };
      const into = yield* destination(request, importer);
      yield* importer.steps({ ...request, into, tally });
    },
    report: () => tally,
  };
}

async function importerFor(source: Source, format: string | undefined): Promise<Importer> {
  let start = Buffer.alloc(0);
  for await (const chunk of source.open()) {
    start = Buffer.concat([start, chunk]);
    if (start.length >= 64 * 1024) break;
  }
  const importer = IMPORTERS.find((one) =>
    format ? one.name === format : one.recognises(start, source.name),
  );
  const names = IMPORTERS.map(({ name }) => name).join(", ");
  const problem = format
    ? `"${format}" is not a format.`
    : "The file's format cannot be told from its content.";
  return orThrow(importer ?? invalid("format", `${problem} Give one of: ${names}.`));
}

function* destination(
  { reading, into }: ImportRequest,
  { makes }: Importer,
): Generator<JobStep, Destination> {
  const steps = into.startsWith("/") ? parsePath(into) : [];
  const find = (depth: number) =>
    into.startsWith("/") ? followSteps(reading, steps.slice(0, depth)) : locate(reading, into);
  let depth = steps.length;
  while (depth > 0 && !find(depth)) depth -= 1;
  const found = find(depth);
  const node = orThrow((found && opened(reading, found)) ?? notFound("node"));
  orThrow(need(reading, "sysop", node, "Importing here"));

  let place: Destination = { name: node.id, node };
  for (const [index, step] of steps.slice(depth).entries()) {
    if ("id" in step) throw new Refused(notFound("node"));
    const isLast = depth + index === steps.length - 1;
    const kind = node.kind === "board" || (isLast && makes === "board") ? "board" : "folder";
    yield {
      command: { type: "CreateNode", ref: `into:${index}`, parent: place.name, kind, name: step.name },
    };
    place = { name: `$into:${index}` };
  }
  return place;
}
