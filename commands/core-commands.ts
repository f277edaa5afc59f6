import * as verbs from "./verbs.ts";

/** The commands of every site. Editors bring more. */
export const CORE_COMMANDS = Object.values(verbs);
