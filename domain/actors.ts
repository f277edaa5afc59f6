import { type AccountId, COMMAND_LINE, COMMAND_LINE_PERSON, isAccountId } from "./accounts.ts";
import type { Site } from "./site.ts";
import { foldName } from "./tree/names.ts";

/** The id that history knows an actor by, from that id, a login, or the words "command line". */
export function actorIdNamed(site: Site, name: string): AccountId | undefined {
  if (isAccountId(name)) return name;
  const login = foldName(name);
  return login === COMMAND_LINE_PERSON.login ? COMMAND_LINE.account : site.logins.get(login);
}
