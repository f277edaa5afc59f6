import { useState } from "react";

/** State that outlasts going elsewhere and reloading, so that typing is not lost. Signing out clears it. */
export function useKept<T>(key: string): [T | undefined, (value: T | undefined) => void] {
  const [value, setValue] = useState<T | undefined>(
    () => JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined,
  );
  function keep(next: T | undefined): void {
    setValue(next);
    try {
      if (next === undefined) sessionStorage.removeItem(key);
      else sessionStorage.setItem(key, JSON.stringify(next));
    } catch {
      // With the storage full, it is still kept for as long as it is on the screen.
    }
  }
  return [value, keep];
}
