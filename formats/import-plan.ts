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
import type { Outcome } from "./census.ts";
import { Census } from "./census.ts";
import type { Choice } from "./choose-importer.ts";
import { chooseImporter } from "./choose-importer.ts";
import type { Destination, Import, ImportFile, Tally } from "./importer.ts";
import { IMPORTERS, optionValues } from "./registry.ts";
import type { Source } from "./source.ts";
import { closeAll } from "./source.ts";
import { Spool } from "./spool.ts";
import { usualKindIn } from "./tree/usual-kind.ts";
import { unpack } from "./unpack/unpack.ts";
import { uploader } from "./uploader.ts";
import { Warnings } from "./warnings.ts";

export interface ImportRequest extends Pick<ImportFile, "reading" | "limits" | "source" | "welcome"> {
  /** A node's id, or a path, which is made as far as it is missing. Site-wide formats need none. */
  readonly into?: string;
  /** Without it, the content decides. */
  readonly format?: string;
  /** Holds the format's options, among whatever else the caller was given. */
  readonly given: object;
}

export type ImportReport = Tally &
  Outcome & { format: string; passedOver: Record<string, number>; warnings: string[] };

/** The plan owns the source from here on, and closes it however things end. */
export async function planImport(request: ImportRequest): Promise<JobPlan> {
  const unpacked = await unpack(request.source, request.limits);
  try {
    const choice = await chooseImporter(unpacked, request.format);
    const { importer } = choice;
    if (request.into === undefined && !importer.isSiteWide) {
      throw new Refused(invalid("into", `The format ${importer.name} needs "into": where to put it.`));
    }
    return planOf(choice, { ...request, source: unpacked }, optionValues(IMPORTERS, importer, request.given));
  } catch (error) {
    await unpacked.close();
    throw error;
  }
}

function planOf(
  { importer, source, warnings }: Choice,
  request: ImportRequest,
  options: ImportFile["options"],
): JobPlan {
  const { reading, limits, welcome } = request;
  const owned: Pick<Source, "close">[] = [request.source];
  const spool = <T>(): Spool<T> => {
    const list = new Spool<T>();
    owned.push(list);
    return list;
  };
  const file = { reading, limits, source, options, spool, welcome };
  const ofReading = new Warnings();
  for (const warning of warnings) ofReading.add(warning);
  let ofSteps: Warnings;
  let contents: Import | undefined;
  let tally: Tally;
  let census: Census;

  return {
    kind: "import",
    async *steps() {
      const isWriting = contents !== undefined;
      const start = findStart(reading, (!importer.isSiteWide && request.into) || "/");
      contents ??= await importer.read({ ...file, warn: ofReading.add, passOver: ofReading.passOver });
      tally = { created: 0, updated: 0, skipped: 0 };
      ofSteps = new Warnings();
      census = new Census(reading);
      const { steps, into } = makeMissing(reading.kinds, start, contents);
      for (const step of steps) {
        census.place(step.command);
        yield step;
      }
      const above = lineage(reading.site, start.node).map(({ name }) => name);
      const address = [...above.reverse(), ...start.missing].join("/");
      const task = { ...file, into, address, tally, warn: ofSteps.add, passOver: ofSteps.passOver };
      for await (const step of contents.steps({ ...task, upload: uploader(file, isWriting) })) {
        census.count(step.command);
        yield step;
      }
    },
    report: (): ImportReport => ({
      format: importer.name,
      ...tally,
      ...census.outcome(),
      passedOver: { ...ofReading.passedOver(), ...ofSteps.passedOver() },
      warnings: [...ofReading.list(), ...ofSteps.list()],
    }),
    finish: async () => contents?.finish?.(),
    close: () => closeAll(owned),
  };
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

function makeMissing(
  kinds: Kinds,
  { node, missing }: Start,
  { makes }: Import,
): { steps: JobStep[]; into: Destination } {
  const steps: JobStep[] = [];
  let place: Destination = { name: node.id, kind: node.kind, node };
  for (const [index, name] of missing.entries()) {
    const ref = `into:${index}`;
    const usual = { kind: usualKindIn(kinds, node.kind) };
    const made = index === missing.length - 1 && makes ? makes : usual;
    steps.push({ command: { type: "CreateNode", ref, parent: place.name, name, ...made } });
    place = { name: `$${ref}`, kind: made.kind };
  }
  return { steps, into: place };
}
