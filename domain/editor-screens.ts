// Which addresses are the web editor's. The server and the editor share one host, and each leaves the other's alone.

/** The first part of each screen's address, apart from a node's. */
const SCREENS = [
  "search",
  "sign-in",
  "areas",
  "trash",
  "activity",
  "drafts",
  "cases",
  "query",
  "invitations",
  "admin",
] as const;

export type ScreenName = (typeof SCREENS)[number];

export function screenAt(path: string): ScreenName | undefined {
  return SCREENS.find((name) => name === path.split("/")[1]);
}

export function isEditorPath(path: string): boolean {
  return path === "/" || path.startsWith("/n/") || screenAt(path) !== undefined;
}
