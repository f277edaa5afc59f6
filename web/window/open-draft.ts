import { createStore } from "../kit/index.ts";

const KEY = "open-draft";

/** The id of the proposal that the window shows the site with. It is kept for this tab, over a reload too. */
export const openDraft = createStore<string | undefined>(sessionStorage.getItem(KEY) ?? undefined);

openDraft.subscribe(() => {
  const id = openDraft.get();
  if (id === undefined) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, id);
});

/** An address of the API, as it is to be asked while a draft is open. */
export function inOpenDraft(address: string): string {
  const id = openDraft.get();
  const readsTree = /^\/api\/v1\/(nodes|boards|threads|rooms|editors\/\d+\/nodes|go|trash)\b/.test(address);
  return id === undefined || !readsTree
    ? address
    : `${address}${address.includes("?") ? "&" : "?"}proposal=${id}`;
}
