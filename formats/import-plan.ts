import type { JobStep } from "../commands/decision.ts";
import type { JobPlan } from "../commands/jobs/job.ts";
import type { Kinds } from "../domain/kind.ts";
import { invalid, notFound, orThrow, Refused } from "../domain/refusal.ts";
import type { AccessContext } from "../domain/rights/access.ts";
import { need } from "../domain/rights/actions.ts";
import { followSteps, locate, opened } from "../domain/tree/locate.ts";
import type { Node } from "../domain/tree/node.ts";
import { parsePath } from "../domain/tree/paths.ts";
import { lineage } from "../domain/tree/walk.ts";
import type { Destination, Import, Importer, ImportFile, Tally } from "./importer.ts";
import { formatNamed, IMPORTERS, namesOf, optionValues } from "./registry.ts";
import type { Source } from "./source.ts";
import { notText, startOf } from "./text/decode-text.ts";
import { countLineEnds } from "./text/lines.ts";
import { usualKindIn } from "./tree/usual-kind.ts";
import { uploader } from "./uploader.ts";
import { Warnings } from "./warnings.ts";

export interface ImportRequest extends Pick<ImportFile, "reading" | "limits" | "source"> {
  /** A node's id, or a path, which is made as far as it is missing. */
  readonly into: string;
  /** Without it, the content decides. */
  readonly format?: string;
  /** Holds the format's options, among whatever else the caller was given. */
  readonly given: object;
}

export type ImportReport = Tally & { format: string; warnings: string[] };

/** The plan owns the source from here on, and closes it however things end. */
export async function planImport(request: ImportRequest): Promise<JobPlan> {
  const { source, format, given } = request;
  try {
    const importer = format ? formatNamed(IMPORTERS, format) : await recognise(source);
    return planOf(importer, request, optionValues(IMPORTERS, importer, given));
  } catch (error) {
    await source.close();
    throw error;
  }
}

function planOf(importer: Importer, request: ImportRequest, options: ImportFile["options"]): JobPlan {
  const { reading, limits, source } = request;
  const file = { reading, limits, source, options };
  const ofReading = new Warnings();
  let ofSteps: Warnings;
  let contents: Import | undefined;
  let tally: Tally;

  return {
    kind: "import",
    async *steps() {
      const isWriting = contents !== undefined;
      const start = findStart(reading, request.into);
      contents ??= await importer.read({ ...file, warn: ofReading.add });
      tally = { created: 0, updated: 0, skipped: 0 };
      ofSteps = new Warnings();
      const into = yield* makeMissing(reading.kinds, start, contents);
      const above = lineage(reading.site, start.node).map(({ name }) => name);
      const address = [...above.reverse(), ...start.missing].join("/");
      const upload = uploader(file, isWriting);
      yield* contents.steps({ ...file, into, address, tally, upload, warn: ofSteps.add });
    },
    report: (): ImportReport => ({
      format: importer.name,
      ...tally,
      warnings: [...ofReading.list(), ...ofSteps.list()],
    }),
    close: () => source.close(),
  };
}

async function recognise(source: Source): Promise<Importer> {
  const start = await startOf(source);
  if (start.trim() === "") throw new Refused(invalid("file", "The file is empty."));
  const nul = start.indexOf("\0");
  const names = namesOf(IMPORTERS).join(", ");
  const importer = IMPORTERS.find((one) => one.recognises(start, source.name));
  if (!importer && nul >= 0) throw notText(countLineEnds(start.slice(0, nul)) + 1);
  const detail = `The file's format cannot be told from its content. Give one of: ${names}.`;
  return orThrow(importer ?? invalid("format", detail));
}

interface Start {
  readonly node: Node;
  /** The names on the way from that node to `into`. */
  readonly missing: readonly string[];
}

/** The last node on the way to `into` that is there. It throws unless the caller may import there. */
export function findStart(asker: AccessContext, into: string): Start {
  const isPath = into.startsWith("/");
  const steps = isPath ? parsePath(into) : [];
  const find = (depth: number) => (isPath ? followSteps(asker, steps.slice(0, depth)) : locate(asker, into));
  let depth = 0;
  while (depth < steps.length && find(depth + 1)) depth += 1;
  const found = find(depth);
  const node = orThrow((found && opened(asker, found)) ?? notFound("node"));
  orThrow(need(asker, "sysop", node, "Importing here"));
  const missing = steps.slice(depth).map((step) => orThrow("id" in step ? notFound("node") : step.name));
  return { node, missing };
}

function* makeMissing(
  kinds: Kinds,
  { node, missing }: Start,
  { makes }: Import,
): Generator<JobStep, Destination> {
  let place: Destination = { name: node.id, kind: node.kind, node };
  for (const [index, name] of missing.entries()) {
    const ref = `into:${index}`;
    const usual = { kind: usualKindIn(kinds, node.kind) };
    const made = index === missing.length - 1 && makes ? makes : usual;
    yield { command: { type: "CreateNode", ref, parent: place.name, name, ...made } };
    place = { name: `$${ref}`, kind: made.kind };
  }
  return place;
}
