import type { Static } from "typebox";
import type { CORE_COMMANDS } from "../commands/core-commands.ts";
import type { setAttachments } from "../editors/bbs/attachments.ts";
import type { importMessage } from "../editors/bbs/import-message.ts";
import type { postMessage } from "../editors/bbs/post-message.ts";
import type { mute, unmute } from "../editors/chat/mute.ts";
import type { removeLine, restoreLine } from "../editors/chat/remove-line.ts";
import type { say } from "../editors/chat/say.ts";
import type { setBinary } from "../editors/content/nodes/set-binary.ts";
import type { defineNodeType } from "../editors/content/types/define-node-type.ts";
import type { removeNodeType } from "../editors/content/types/remove-node-type.ts";
import type { setLogo } from "../editors/root/set-logo.ts";

type Definition =
  | (typeof CORE_COMMANDS)[number]
  | typeof postMessage
  | typeof setAttachments
  | typeof setLogo
  | typeof importMessage
  | typeof defineNodeType
  | typeof removeNodeType
  | typeof setBinary
  | typeof say
  | typeof removeLine
  | typeof restoreLine
  | typeof mute
  | typeof unmute;

type Of<D> = D extends Definition ? Static<D["schema"]> : never;

/** Every built-in command, typed by the very schema that the server checks it against. */
export type Command = Of<Definition>;

declare const ofEditor: unique symbol;

/** A command that these types do not know: an editor's own, or one from a node's menus. */
export type EditorCommand = { readonly type: string; readonly [ofEditor]: true };

/** Passes a command on unchecked by the compiler. The server checks it like any other. */
export function editorCommand(command: {
  readonly type: string;
  readonly [field: string]: unknown;
}): EditorCommand {
  return command as unknown as EditorCommand;
}
