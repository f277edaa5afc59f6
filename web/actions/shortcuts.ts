import { useEffect, useEffectEvent } from "react";
import { undoLast } from "../history/undo/own-changes.tsx";
import { attempt, type Entry } from "../kit/index.ts";
import { openNode } from "../window/location.ts";
import { allActions } from "./node-actions.tsx";
import { type Aim, sceneOf, selection, useAim } from "./scene.ts";

const ARROWS: Record<string, string> = { ArrowUp: "↑", ArrowDown: "↓" };
const ON_NODES = /^(F2|Delete|Alt\+Enter|Ctrl\+[XCV]|Ctrl\+Shift\+V|Alt\+Shift\+[↑↓])$/;

/** A key as menus spell it. On a Mac, Command stands for Ctrl. */
function spell({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  if (metaKey && key === "Backspace") return "Delete";
  const held = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"].filter(Boolean);
  return [...held, ARROWS[key] ?? (key.length === 1 ? key.toUpperCase() : key)].join("+");
}

/** Does what the menu entry with this shortcut would do. */
export function runShortcut(event: KeyboardEvent, aim: Aim): void {
  const keys = spell(event);
  if (!ON_NODES.test(keys)) return;
  event.preventDefault();
  void attempt(async () => {
    const actions = allActions(await sceneOf(aim));
    const entries = Object.values(actions).filter((entry): entry is Entry => Boolean(entry));
    await entries.find((entry) => entry.keys === keys)?.run?.();
  });
}

export function useShortcuts({ onNodes }: { readonly onNodes: boolean }): void {
  const { into } = useAim();

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || !event.key || document.querySelector(".backdrop, .popover")) return;
    const keys = spell(event);
    const box = { "Ctrl+G": "go-box", "Ctrl+K": "search-box" }[keys];
    const isTyping =
      event.target instanceof Element && event.target.closest("input, textarea, select, [contenteditable]");
    if (box) document.getElementById(box)?.focus();
    else if (isTyping) return;
    else if (keys === "Ctrl+Z") void attempt(undoLast);
    else if (keys === "Alt+↑" && into?.parent) openNode(into.parent);
    else return void (onNodes && aimAtNodes(event, keys));
    event.preventDefault();
  });

  function aimAtNodes(event: KeyboardEvent, keys: string): void {
    if (keys === "Ctrl+C" && !getSelection()?.isCollapsed) return;
    const targets = selection.get();
    if (targets.length > 0) runShortcut(event, { into, targets, origin: "list" });
    // With nothing selected, no key takes away the node that is open.
    else if (into && keys !== "Delete" && keys !== "Ctrl+X") {
      runShortcut(event, { into, targets: [into], origin: "title" });
    }
  }

  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
