import type { NodeResource } from "../../client/index.ts";
import { createStore, offers } from "../kit/index.ts";
import { listed, reveal } from "../listing/reveal.ts";
import { nameOf } from "../nodes/kinds.ts";
import { inWords } from "../nodes/node-list.tsx";
import { client } from "../window/client.ts";
import { madeBy, send, sendWithFreeNames } from "./send.ts";

export type Placing = "move" | "copy" | "link";

export interface Destination {
  readonly parent: NodeResource;
  /** A sibling's id. Last by default. */
  readonly before?: string;
}

export const clipboard = createStore<{ nodes: readonly NodeResource[]; isCut: boolean } | undefined>(
  undefined,
);

/** Moves, copies or links nodes as one change, keeping them in the order given. Gives their ids there. */
export async function place(
  how: Placing,
  nodes: readonly NodeResource[],
  { parent, before }: Destination,
): Promise<string[]> {
  const [what, where] = [inWords(nodes), `“${nameOf(parent)}”`];
  if (how === "move") {
    const stay = nodes.every((node) => node.parent === (parent.target ?? parent.id));
    const moves = nodes.map(({ id }) => ({ type: "MoveNode", node: id, parent: parent.id, before }) as const);
    await send(moves, { done: stay ? `Reordered ${what}.` : `Moved ${what} to ${where}.` });
    return nodes.map(({ id }) => id);
  }
  const type = how === "copy" ? "CopyNode" : "LinkNode";
  const commands = nodes.map(({ id }) => ({ type, node: id, parent: parent.id, before }));
  const done = how === "copy" ? `Copied ${what} to ${where}.` : `Linked ${what} into ${where}.`;
  return madeBy(
    await sendWithFreeNames(commands, { done }, (index) => nameToNumber(nodes[index] as NodeResource)),
  );
}

/** What cannot be copied is a member's post. Its subject must stay out of the log, so it names no link. */
async function nameToNumber(node: NodeResource): Promise<string> {
  return offers(await client.editor(node.id), "copy") ? node.name : `Link to ${node.kind} ${node.id}`;
}

export async function paste(parent: NodeResource, { asLink = false } = {}): Promise<void> {
  const { nodes = [], isCut } = clipboard.get() ?? {};
  const ids = await place(asLink ? "link" : isCut ? "move" : "copy", nodes, { parent });
  if (isCut) clipboard.set(undefined);
  reveal(parent, ids);
}

/** Reordering without a mouse: one place up or down. */
export async function shift(node: NodeResource, by: -1 | 1): Promise<void> {
  const rows = listed.get();
  const index = rows?.indexOf(node.id) ?? -1;
  if (!rows || !node.parent || index < 0 || index + by < 0 || index + by >= rows.count) return;
  const at = by < 0 ? index - 1 : index + 2;
  const [before] = at < rows.count ? await rows.between(at, at) : [];
  await send([{ type: "MoveNode", node: node.id, parent: node.parent, before: before?.id }]);
}
