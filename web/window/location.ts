import { isEditorPath } from "../../domain/editor-screens.ts";
import { createStore, useStore } from "../kit/index.ts";

type Params = Readonly<Record<string, string | number | undefined>>;

export const currentUrl = createStore(new URL(location.href));

export function addressOf(path: string, params: Params = {}): string {
  const given = Object.entries(params).filter(([, value]) => value !== undefined && value !== "");
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return search ? `${path}?${search}` : path;
}

/** Going from node to node stays in the past, if that is what is shown. */
export function nodeAddress(id: string, params: Params = {}): string {
  return addressOf(`/n/${id}`, { at: pastIn(currentUrl.get()), ...params });
}

export function go(address: string, { replace = false } = {}): void {
  const wanted = URL.canParse(address, location.href) ? new URL(address, location.href) : undefined;
  // An address can come from a link that somebody else wrote, and must not lead to another host.
  const url = wanted?.origin === location.origin ? wanted : new URL("/", location.href);
  if (!isEditorPath(url.pathname)) return void location.assign(url);
  if (replace || url.href === location.href) history.replaceState(null, "", url);
  else history.pushState(null, "", url);
  currentUrl.set(url);
}

export function openNode(id: string): void {
  go(nodeAddress(id));
}

/** Changes some of the address's parameters, without a new step for Back. */
export function setParams(params: Params): void {
  const { pathname, searchParams } = currentUrl.get();
  go(addressOf(pathname, { ...Object.fromEntries(searchParams), ...params }), { replace: true });
}

export function useParam(name: string): string | undefined {
  return useStore(currentUrl).searchParams.get(name) ?? undefined;
}

export function nodeIn({ pathname }: URL): string | undefined {
  return pathname === "/" ? "root" : /^\/n\/([^/]+)$/.exec(pathname)?.[1];
}

/** The position that is shown, while it is not the present. */
export function pastIn({ searchParams }: URL): number | undefined {
  const at = searchParams.get("at") ?? "";
  return /^\d+$/.test(at) ? Number(at) : undefined;
}

export function usePast(): number | undefined {
  return pastIn(useStore(currentUrl));
}

/** Ordinary links work everywhere, also in editors' views, without loading the page again. */
export function followLinks(): void {
  addEventListener("popstate", () => currentUrl.set(new URL(location.href)));
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
    const isPlain = !(
      event.ctrlKey ||
      event.metaKey ||
      event.shiftKey ||
      event.altKey ||
      event.defaultPrevented
    );
    if (!(link instanceof HTMLAnchorElement) || !isPlain || link.target || link.hash) return;
    if (link.origin !== location.origin || !isEditorPath(link.pathname)) return;
    event.preventDefault();
    go(link.href);
  });
}
