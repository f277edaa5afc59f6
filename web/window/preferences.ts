import { createStore, type Store } from "../kit/index.ts";

/** A choice that this browser remembers. The first option is the default. */
function preference<const T extends string>(name: string, options: readonly [T, ...T[]]): Store<T> {
  const key = `sysop-desk.${name}`;
  const store = createStore(options.find((option) => option === localStorage.getItem(key)) ?? options[0]);
  store.subscribe(() => localStorage.setItem(key, store.get()));
  return store;
}

export const layout = preference("layout", ["details", "icons"]);
export const theme = preference("theme", ["system", "light", "dark"]);

export function applyTheme(): void {
  const apply = (): void => document.documentElement.setAttribute("data-theme", theme.get());
  theme.subscribe(apply);
  apply();
}
