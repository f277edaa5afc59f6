import type { EditorDescription, Level } from "../../client/index.ts";

/** Lowest first. Each includes those before it. */
export const LEVEL_MEANINGS: Readonly<Record<Level, string>> = {
  viewer: "Sees that it exists",
  observer: "Opens, reads and downloads",
  user: "Posts and chats",
  host: "Moderates boards and rooms",
  sysop: "Creates, edits, moves and deletes",
  manager: "Delegates, and purges the trash",
  super: "Does everything",
};

export const LEVELS = Object.keys(LEVEL_MEANINGS) as Level[];

export function reaches(level: Level | null, needed: Level): boolean {
  return level !== null && LEVELS.indexOf(level) >= LEVELS.indexOf(needed);
}

/** Whether the caller gets one of these actions on the node that is described. */
export function offers(editor: EditorDescription | undefined, ...names: string[]): boolean {
  return editor?.actions.some(({ name }) => names.includes(name)) ?? false;
}
