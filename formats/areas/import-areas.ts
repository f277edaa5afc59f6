import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { JobStep } from "../../commands/decision.ts";
import { foldName } from "../../domain/tree/names.ts";
import { childNamed } from "../../domain/tree/walk.ts";
import type { Destination, Importer, ImportTask } from "../importer.ts";
import { ENCODING, textOf } from "../text/decode-text.ts";

interface Area {
  readonly name: string;
  readonly children: Map<string, Area>;
  line: number;
  description?: string;
}

/** A list of message areas: on each line a tag, white space and a description. */
export const areasImporter: Importer = {
  name: "areas",
  label: "Area list",
  options: [ENCODING],
  recognises: (start) => !start.includes("\0"),

  async read(file) {
    const top: Area = { name: "", children: new Map(), line: 0 };
    let line = 0;
    for await (const text of createInterface({
      input: Readable.from(textOf(file)),
      crlfDelay: Number.POSITIVE_INFINITY,
    })) {
      line += 1;
      const [, tag, description] = /^\s*(\S+)\s*(.*?)\s*$/.exec(text) ?? [];
      if (tag) Object.assign(areaOf(top, tag, line), { line, description: description || undefined });
    }
    return {
      async *steps(task) {
        yield* stepsUnder(task, top, task.into, { next: 0 });
      },
    };
  },
};

/** Dotted Usenet names nest. A FidoNet tag is upper case, and its dots are no hierarchy. */
function areaOf(top: Area, tag: string, line: number): Area {
  const names = /\p{Ll}/u.test(tag) ? tag.split(".") : [tag];
  return names.reduce((parent, name) => {
    const area = parent.children.get(foldName(name)) ?? { name, children: new Map(), line };
    parent.children.set(foldName(name), area);
    return area;
  }, top);
}

function* stepsUnder(
  task: ImportTask,
  parent: Area,
  place: Destination,
  refs: { next: number },
): Generator<JobStep> {
  for (const area of parent.children.values()) {
    const { name, description } = area;
    const where = `line ${area.line}`;
    const node = place.node && childNamed(task.reading.site, place.node.id, name);
    const ref = `area:${refs.next++}`;
    if (node?.kind !== "board") {
      task.tally.created += 1;
      const properties = description === undefined ? {} : { description };
      yield {
        where,
        command: { type: "CreateNode", ref, parent: place.name, kind: "board", name, properties },
      };
    } else if (description !== undefined && description !== node.properties.description) {
      task.tally.updated += 1;
      yield { where, command: { type: "SetProperties", node: node.id, properties: { description } } };
    } else {
      task.tally.skipped += 1;
    }
    yield* stepsUnder(
      task,
      area,
      node ? { name: node.id, kind: node.kind, node } : { name: `$${ref}`, kind: "board" },
      refs,
    );
  }
}
