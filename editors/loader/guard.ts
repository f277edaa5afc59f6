import { isEditorEvent, nodeOf, type SiteEvent } from "../../domain/events.ts";
import { type Refusal, refuse } from "../../domain/refusal.ts";
import { appIdOf } from "../../domain/tree/node.ts";
import type { Editor } from "../editor.ts";

/**
 * An editor's hooks run inside other people's requests, and inside replay. This keeps a bug in
 * one from reaching further than the editor's own nodes.
 */
export function guarded(editor: Editor, onFault: (fault: unknown) => void): Editor {
  function safely<Args extends unknown[], Result>(
    hook: (...args: Args) => Result,
    otherwise: (...args: Args) => Result,
  ): (...args: Args) => Result {
    return (...args) => {
      try {
        return hook(...args);
      } catch (fault) {
        onFault(fault);
        return otherwise(...args);
      }
    };
  }

  const isOwn = (event: SiteEvent): boolean =>
    (isEditorEvent(event) ? event.app : appIdOf(nodeOf(event) ?? "")) === editor.appId;
  const refuseOwn = (events: readonly SiteEvent[]): Refusal | undefined =>
    events.some(isOwn)
      ? refuse("editor-failed", `The ${editor.service} editor failed. Tell an administrator.`)
      : undefined;
  const nothing = (): undefined => undefined;

  const { fold, checkEvent, checkChange, events = {} } = editor;
  return {
    ...editor,
    fold: fold && safely(fold, nothing),
    checkEvent: checkEvent && safely(checkEvent, (_, event) => refuseOwn([event])),
    checkChange: checkChange && safely(checkChange, (_, all) => refuseOwn(all)),
    kinds: editor.kinds.map((kind) => ({
      ...kind,
      morePages: kind.morePages && safely(kind.morePages, () => []),
      varieties: kind.varieties && safely(kind.varieties, () => []),
      actions: kind.actions?.map((action) => ({ ...action, command: safely(action.command, nothing) })),
    })),
    events: Object.fromEntries(
      Object.entries(events).map(([type, event]) => [
        type,
        {
          ...event,
          sentence: safely(event.sentence, () => `Caused the event ${type}`),
          inverse: event.inverse && safely(event.inverse, nothing),
          decides: event.decides && safely(event.decides, () => type),
        },
      ]),
    ),
  };
}
