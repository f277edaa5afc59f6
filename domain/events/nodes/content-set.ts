import { actorOf } from "../../change.ts";
import { own, patched } from "../../json.ts";
import { belongsToWriter } from "../../tree/capabilities.ts";
import type { ContentRef } from "../../tree/node.ts";
import { type DecidedField, fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, restoreIfUnchanged, whileAlive } from "../../undo/reversal.ts";
import { contentWords } from "../../wording.ts";
import type { NodeEventDescriptor } from "../descriptor.ts";
import { BOOLEAN, CONTENT, nullable, optional, TEXT } from "../field-schemas.ts";
import { type Changed, changedFields, edit, type OnNode } from "./edit.ts";

export interface ContentSet extends OnNode<"ContentSet">, Changed<ContentRef | null> {
  readonly slot: string;
  /** The version that the node showed was erased with its author. */
  readonly fallback?: true;
  /** It gives a subject to the thread that the event before it split off, or takes that back. */
  readonly forThread?: true;
}

export const contentSet: NodeEventDescriptor<ContentSet> = {
  type: "ContentSet",
  about: "node",
  description: "A body, file or subject changed.",
  fields: {
    ...changedFields(nullable(CONTENT)),
    slot: TEXT,
    fallback: optional({ ...BOOLEAN, description: "The old version was erased with its author." }),
    forThread: optional({
      ...BOOLEAN,
      description: "The subject changed as part of a split, or of its undoing.",
    }),
  },
  access: [],
  content: ({ to }) => (to ? [to] : []),
  // No lock holds up an erasure.
  concerns: ({ node, fallback }) => (fallback ? [] : [{ node }]),
  evolveNode: edit((node, { slot, to, forThread }, by) => ({
    content: patched(node.content, { [slot]: to }),
    ...(belongsToWriter(node) && !forThread && { edited: { at: by.at, by: actorOf(by) } }),
  })),

  sentence({ fallback, slot, to }, { node: it }) {
    if (fallback) return `Put an earlier version of ${it} in place of an erased one`;
    return `${to ? "Changed" : "Removed"} the ${contentWords(slot)} of ${it}`;
  },
  isIncidental: ({ forThread }) => forThread === true,
  diff: ({ slot, from, to }) => [{ field: slot, from: from?.id ?? null, to: to?.id ?? null }],

  decides: (event) => [slotOf(event)],
  reverse: whileAlive((event, node, { position }) => {
    const old = { content: { [event.slot]: event.from } };
    const revert = commandOn(node, "RevertNode", { at: position - 1 }, old);
    return restoreIfUnchanged(slotOf(event), own(node.content, event.slot), event, revert);
  }),
  endangers: ({ from }) => (from ? [{ type: "erasure", content: from.id }] : []),
};

function slotOf({ node, slot }: ContentSet): DecidedField {
  return fieldOfNode(node, slot, `Its ${contentWords(slot)} has been changed since.`);
}
