import type { ReactNode } from "react";
import { Facts, Report } from "../kit/index.ts";

const KEYS = {
  "Go to a go word or path": "Ctrl+G",
  Search: "Ctrl+K",
  "Up one level": "Alt+↑",
  Open: "Enter",
  "Select more": "Shift+↑ ↓, Ctrl+Space, Ctrl+A",
  "Menu of an item": "Shift+F10",
  Properties: "Alt+Enter",
  Rename: "F2",
  Delete: "Delete",
  "Cut, copy, paste": "Ctrl+X, Ctrl+C, Ctrl+V",
  "Paste as link": "Ctrl+Shift+V",
  Reorder: "Alt+Shift+↑ ↓",
  Undo: "Ctrl+Z",
  "Copy by dragging": "Hold Ctrl",
  "Link by dragging": "Hold Alt",
};

export function KeysDialog(): ReactNode {
  const facts = Object.entries(KEYS).map(([what, keys]) => [what, <kbd key={what}>{keys}</kbd>]);
  return (
    <Report title="Keyboard shortcuts">
      <div className="keys">
        <Facts of={Object.fromEntries(facts)} />
      </div>
      <p className="muted">On a Mac, use Command for Ctrl and Option for Alt.</p>
    </Report>
  );
}
