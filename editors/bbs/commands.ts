import type { CommandDefinition } from "../../commands/decision.ts";
import { importMessage } from "./import-message.ts";
import { postMessage } from "./post-message.ts";

export const BBS_COMMANDS: readonly CommandDefinition[] = [postMessage, importMessage];
