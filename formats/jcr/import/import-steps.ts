import type { Command, JobStep } from "../../../commands/decision.ts";
import { own, sameJson } from "../../../domain/json.ts";
import type { Node } from "../../../domain/tree/node.ts";
import type { ImportTask } from "../../importer.ts";
import { holdsAlready } from "../../tree/entry-commands.ts";
import { readNodes } from "../read/read-nodes.ts";
import { matchNodes, openChildren } from "./match-nodes.ts";
import type { Outline } from "./outline.ts";
import { type StoredForm, storedFormOf } from "./stored-form.ts";

/** A node whose children are being imported. */
interface Parent {
  /** What a command calls it. */
  readonly name: string;
  /** Whether the file stands in for all that it holds. */
  readonly isReplaced: boolean;
  /** The order key of its last child that stayed in place; `null` once one has gone to the end. */
  settledUpTo: string | null;
}

/** The commands that make the site hold what the file holds. */
export async function* importSteps(task: ImportTask, outline: Outline): AsyncGenerator<JobStep> {
  const { existing, renamed } = await matchNodes(task, outline);
  const ancestors: Parent[] = [{ name: task.into.name, isReplaced: false, settledUpTo: "" }];
  const kept = new Set(existing.map((node) => node?.id));
  const dropped: Node[] = [];
  let index = 0;

  // The outline has given the warnings of reading already.
  for await (const found of readNodes({ ...task, warn: () => undefined })) {
    const { name = "", uuid } = outline.nodes[index] ?? {};
    const node = existing[index];
    const ref = `jcr:${index++}`;
    const parent = ancestors[found.depth] as Parent;
    const isReplaced = parent.isReplaced || (task.options.uuids === "replace" && uuid !== undefined);
    const form = storedFormOf(task, found, renamed);
    const where = `line ${found.line}`;

    if (node) {
      if (isReplaced) dropped.push(...openChildren(task.reading, node).filter(({ id }) => !kept.has(id)));
      const moves = placing(node, name, parent);
      const commands = [...moves, ...(await updating(task, node, form, isReplaced))];
      task.tally[commands.length > 0 ? "updated" : "skipped"] += 1;
      for (const command of commands) yield { where, command };
    } else {
      task.tally.created += 1;
      parent.settledUpTo = null;
      const namespaces =
        found.depth === 0 && Object.keys(outline.namespaces).length > 0 ? outline.namespaces : undefined;
      yield { where, command: { ...importing(form), ref, parent: parent.name, name, namespaces } };
    }
    ancestors.length = found.depth + 1;
    ancestors.push({ name: node?.id ?? `$${ref}`, isReplaced, settledUpTo: "" });
  }

  // Last, when whatever the file keeps has moved out of them.
  for (const { id } of dropped) yield { command: { type: "DeleteNode", node: id } };
  if (dropped.length > 0) {
    task.warn(`Children of replaced nodes that the file lacks go to the trash: ${dropped.length}.`);
  }
}

function importing({ properties, binaries }: StoredForm): Command {
  return {
    type: "ImportContent",
    properties: Object.fromEntries(properties),
    binaries: Object.fromEntries(binaries),
  };
}

/** Children end up in the file's order: from the first that is out of it, each goes to the end in turn. */
function placing(node: Node, name: string, parent: Parent): Command[] {
  const stays = node.parent === parent.name && parent.settledUpTo !== null && node.order > parent.settledUpTo;
  parent.settledUpTo = stays ? node.order : null;
  return [
    ...(stays ? [] : [{ type: "MoveNode", node: node.id, parent: parent.name }]),
    ...(node.name === name ? [] : [{ type: "RenameNode", node: node.id, name }]),
  ];
}

async function updating(
  task: ImportTask,
  node: Node,
  form: StoredForm,
  isReplaced: boolean,
): Promise<Command[]> {
  const { properties, binaries } = form;
  // A go word is the site's, and no part of what a file replaces.
  const lost = Object.keys(isReplaced ? node.properties : {}).filter(
    (name) => !properties.has(name) && name !== "goWord",
  );
  for (const name of lost) properties.set(name, null);
  const isSame =
    [...properties].every(([name, json]) => sameJson(own(node.properties, name), json)) &&
    (await holdsBinaries(task, node, binaries));
  return isSame ? [] : [{ ...importing(form), node: node.id }];
}

async function holdsBinaries(
  task: ImportTask,
  node: Node,
  binaries: StoredForm["binaries"],
): Promise<boolean> {
  for (const [slot, base64] of binaries) {
    if (!(await holdsAlready(task, node, slot, { bytes: Buffer.from(base64, "base64") }))) return false;
  }
  return true;
}
