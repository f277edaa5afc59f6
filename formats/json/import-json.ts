import type { JobStep } from "../../commands/decision.ts";
import { own } from "../../domain/json.ts";
import { excerpt } from "../../domain/refusal.ts";
import { type Destination, type Importer, type ImportTask, unreadable } from "../importer.ts";
import { MessageMerge } from "../messages/message-merge.ts";
import { ENCODING } from "../text/decode-text.ts";
import { newUuids, withUuids } from "../tree/content-nodes.ts";
import { type Entry, stepFor } from "../tree/entry.ts";
import { propertiesToSet, updatesOf } from "../tree/entry-commands.ts";
import { propertiesFor } from "../tree/exported-nodes.ts";
import { dataSetFor, isPrivateSet, makePrivate, PRIVATE_WARNING } from "../tree/private-areas.ts";
import { TreeMerge } from "../tree/tree-merge.ts";
import { type ReadNode, readNodes, survey, uploadOf } from "./read-nodes.ts";

/** A subtree as `json` exports it, whatever its kinds. */
export const jsonImporter: Importer = {
  name: "json",
  label: "Subtree with its content (JSON)",
  options: [ENCODING],
  // JSON that is no export is claimed too, or it would pass for lines of paths.
  recognises: (start) => /^\s*(?:(?:\/\/|```).*[\r\n]\s*)?(?:\[\s*)?\{\s*["}]/.test(start),

  async read(file) {
    const { top, uuids } = await survey(file);
    const kind = top.kind === "board" ? file.reading.kinds.get(top.kind) : undefined;
    return {
      makes: kind && { kind: kind.name, dataSet: dataSetFor(top, kind) },
      steps: (task) => stepsOf(task, uuids),
    };
  },
};

async function* stepsOf(task: ImportTask, uuids: readonly string[]): AsyncGenerator<JobStep> {
  const renamed = await newUuids(task, uuids);
  const tree = new TreeMerge(task);
  const messages = new MessageMerge(task);
  const seen = new Set<string>();

  for await (const node of readNodes(task)) {
    const { key, line } = node;
    const isTop = seen.size === 0;
    if (seen.has(key)) throw unreadable(line, `The key ${excerpt(key)} is used twice.`);
    if (!isTop && !seen.has(node.parent ?? "")) {
      throw unreadable(line, 'No earlier node is this one\'s "parent".');
    }
    seen.add(key);

    const parent = isTop ? task.into : tree.placeOf(node.parent ?? "");
    if (!parent) continue;
    if (isTop && standsForInto(node, task.into)) {
      yield* mergeTop(task, node);
      tree.remember(key, task.into);
    } else if (node.message) {
      const name = yield* mergeMessage(task, messages, parent, node);
      if (name) tree.remember(key, { name, kind: node.kind });
    } else {
      if (node.attachments) {
        task.warn(`Line ${line}: only a message can be given attachments, so they are left out.`);
      }
      yield* tree.place(entryOf({ ...node, properties: withUuids(node.properties ?? {}, renamed) }), parent);
    }
  }
  messages.finish();
  yield* tree.finish();
}

function entryOf({ properties = {}, body, file, slots, ...node }: ReadNode): Entry {
  const { line } = node;
  const files = Object.entries(slots ?? {}).map(([slot, one]) => [slot, uploadOf(one, line)]);
  return {
    ...node,
    properties: () => properties,
    body: file ? uploadOf(file, line) : body,
    slots: slots && Object.fromEntries(files),
    // Unknown fields are passed over, and one of this name must not be taken for a node.
    origin: undefined,
  };
}

/** `into` takes the part of a folder or board like itself, unless an open place would be made private by that. */
function standsForInto(top: ReadNode, into: Destination): boolean {
  const asFolder = (kind: string): string => (kind === "root" ? "folder" : kind);
  const isAsPrivate = !top.private || !into.node || into.node.private === true;
  const isItself = into.node?.name === top.name;
  const mayStand = top.kind === "folder" || top.kind === "board" || isItself;
  return top.kind === "root" || (mayStand && asFolder(top.kind) === asFolder(into.kind) && isAsPrivate);
}

/** A place that was there under another name is somebody's own, so it only gains what it lacks. */
async function* mergeTop(task: ImportTask, top: ReadNode): AsyncGenerator<JobStep> {
  const { reading, into } = task;
  const kind = reading.kinds.get(into.kind);
  if (!kind) return;
  const entry = entryOf(top);
  if (into.node) {
    const isOwn = into.node.name !== top.name;
    const present = isOwn ? propertiesFor(reading, into.node) : {};
    const lacking = Object.entries(top.properties ?? {}).filter(([name]) => own(present, name) === undefined);
    const wanted = { ...entry, properties: () => Object.fromEntries(lacking) };
    for (const command of await updatesOf(task, wanted, kind, into.node)) yield stepFor(top, command);
    return;
  }
  yield stepFor(top, {
    type: "SetProperties",
    node: into.name,
    properties: propertiesToSet(task, entry, kind),
  });
  if (top.private && !isPrivateSet(kind, top.dataSet)) yield stepFor(top, makePrivate(into.name));
  if (top.private) task.warn(PRIVATE_WARNING);
}

async function* mergeMessage(
  task: ImportTask,
  messages: MessageMerge,
  board: Destination,
  { line, name: subject, body = "", attachments = [], properties = {}, message, ...node }: ReadNode,
): AsyncGenerator<JobStep, string | undefined> {
  const { messageId = "", replyTo, author = "", address, date, format } = message ?? {};
  const known = await messages.messagesOn(board);
  const present = known.get(messageId);
  if (present) {
    task.tally.skipped += 1;
    return present;
  }
  if (await messages.passesOver(board, messageId, line)) return undefined;
  const made = yield* messages.add(board, {
    line,
    messageId,
    subject,
    body,
    author,
    address,
    date,
    format: format === "markdown" ? format : undefined,
    replyTo: known.get(replyTo ?? ""),
    attachments: attachments.map((file) => uploadOf(file, line)),
  });
  if (Object.keys(properties).length > 0) {
    yield stepFor({ line }, { type: "SetProperties", node: made, properties });
  }
  if (node.private) yield stepFor({ line }, makePrivate(made));
  return made;
}
