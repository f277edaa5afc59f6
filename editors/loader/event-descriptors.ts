import { type EventDescriptor, none } from "../../domain/events/descriptor.ts";
import { contentOf, type EditorEvent } from "../../domain/events.ts";
import { own } from "../../domain/json.ts";
import { CONFLICTS } from "../../domain/undo/conflicts.ts";
import { irreversible } from "../../domain/undo/reversal.ts";
import type { Editor } from "../editor.ts";

/** Made from the editor's manifest. The log outlives editors, so an event without one has a descriptor too. */
export function editorDescriptorOf(editor: Editor | undefined, type: string): EventDescriptor<EditorEvent> {
  const manifest = own(editor?.events, type);
  const types = Object.keys(editor?.events ?? {});
  return {
    type,
    access: [],
    content: contentOf,
    noun: manifest?.noun,

    sentence(event, { site, node, account }) {
      const where = event.node && site.nodes.get(event.node) ? ` in ${node}` : "";
      return manifest?.sentence(event, { node, account }) ?? `Caused the event ${type}${where}`;
    },
    diff: none,

    decides(event) {
      const { app, node } = event;
      const field = manifest?.decides?.(event) ?? "";
      const key = `editor ${app} ${node} ${field}`;
      return [{ key, field, conflict: CONFLICTS.replaced, scope: { node, types }, onlyHistoryTells: true }];
    },
    reverse(event, { caller }) {
      if (!manifest?.inverse) return irreversible(CONFLICTS.noInverse);
      const command = manifest.inverse(event, caller);
      return command ? { step: { command } } : irreversible(CONFLICTS.notForCaller);
    },
  };
}
