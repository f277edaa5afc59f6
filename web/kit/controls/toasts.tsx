import { CircleAlert, X } from "lucide-react";
import type { ReactNode } from "react";
import { createStore, useStore } from "../data/store.ts";
import { messageOf, wasCancelled } from "../wording.ts";
import { Button } from "./button.tsx";

const SHOWN_MS = 6000;

interface Toast {
  readonly text: string;
  /** A failure stays until it is dismissed, or something else is told. */
  readonly failed?: boolean;
  /** From 0 to 1. Work in progress stays until it is closed. */
  readonly progress?: number;
  readonly action?: { readonly label: string; run(): unknown };
}

const toasts = createStore<readonly (Toast & { readonly key: number })[]>([]);
let told = 0;

function dismiss(key: number): void {
  toasts.set(toasts.get().filter((other) => other.key !== key));
}

export function closeToasts(): void {
  toasts.set([]);
}

export function toast(first: Toast): { update(more: Partial<Toast>): void; close(): void } {
  told += 1;
  const key = told;
  toasts.set([...toasts.get().filter(({ progress }) => progress !== undefined), { ...first, key }]);
  if (!first.failed && first.progress === undefined) setTimeout(() => dismiss(key), SHOWN_MS);
  return {
    update: (more) => toasts.set(toasts.get().map((one) => (one.key === key ? { ...one, ...more } : one))),
    close: () => dismiss(key),
  };
}

/** Runs what a gesture asked for, and tells of a failure. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!wasCancelled(error)) toast({ text: messageOf(error), failed: true });
  }
}

export function Toasts(): ReactNode {
  return (
    // The marker keeps toasts within reach while a dialog shuts out the rest of the page.
    <div className="toasts" role="log" aria-label="Notifications" data-react-aria-top-layer>
      {useStore(toasts).map(({ key, text, failed, progress, action }) => (
        <div key={key} className="toast" role={failed ? "alert" : undefined}>
          {failed && <CircleAlert className="danger" />}
          <div className="grow">
            {text}
            {progress !== undefined && <progress value={progress} aria-label={text} />}
          </div>
          {action && (
            <Button
              onPress={() => {
                dismiss(key);
                void attempt(action.run);
              }}
            >
              {action.label}
            </Button>
          )}
          <Button look="quiet" icon={X} aria-label="Dismiss" onPress={() => dismiss(key)} />
        </div>
      ))}
    </div>
  );
}
