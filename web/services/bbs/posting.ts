import type { Me, NodeResource } from "../../../client/index.ts";
import { isBlank, withoutDirectionControls } from "../../../domain/plain-text.ts";
import { reaches } from "../../kit/index.ts";

/** Why the caller cannot post, if so. The server decides; this only saves typing in vain. */
export function barTo(me: Me | null, board: NodeResource, { isClosed = false } = {}): string | undefined {
  if (!me) return "Sign in to post.";
  if (reaches(board.level, "host")) return undefined;
  if (!reaches(board.level, "user")) return "You can read this board, but not post on it.";
  if (board.properties.readOnly === true) return "This board is for announcements: only hosts post here.";
  return isClosed ? "A host has closed this thread." : undefined;
}

/** An imported message keeps its own author and date. */
export function authorOf(message: NodeResource): string {
  return message.author ?? message.createdByName;
}

export function subjectOf({ name }: Pick<NodeResource, "name">): string {
  return isBlank(name) ? "(No subject)" : withoutDirectionControls(name);
}
