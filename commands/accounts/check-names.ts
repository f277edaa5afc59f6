import { type AccountId, COMMAND_LINE_PERSON } from "../../domain/accounts.ts";
import { skeletonsOf } from "../../domain/people/look-alikes.ts";
import { visibleIn } from "../../domain/plain-text.ts";
import { invalid, type Refusal, refuse } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import type { CallerContext } from "../decision.ts";

const LONGEST_NAME = 255;
const RESERVED = skeletonsOf(COMMAND_LINE_PERSON.displayName);
const OF_THE_ERASED = new RegExp(`^${skeletonsOf("Erased account")[0]}( |$)`);

/** Nobody may pose as another, so a login or a display name must not look like either of somebody else's. */
export function checkNameOfPerson(
  context: Pick<CallerContext, "site" | "caller">,
  field: "login" | "displayName",
  name: string,
  own?: AccountId,
): Refusal | undefined {
  const { site } = context;
  if (!/[\p{L}\p{N}\p{P}\p{S}]/u.test(visibleIn(name)))
    return invalid(field, "A name needs at least one visible character.");
  if (name.length > LONGEST_NAME) return invalid(field, `A name has at most ${LONGEST_NAME} characters.`);
  if (/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u.test(name)) {
    return invalid(
      field,
      "A name cannot hold control characters, such as line breaks or changes of direction.",
    );
  }
  const skeletons = skeletonsOf(name);
  const others = skeletons
    .flatMap((skeleton) => site.lookAlikes.in(skeleton).keys())
    .filter((id) => id !== own);
  // Two people can really have the same name, and an administrator may say so.
  const isNamesake = (id: AccountId): boolean =>
    field === "displayName" && site.people.get(id)?.displayName === name && isAdministrator(context);
  const isReserved = skeletons.some(
    (skeleton) => RESERVED.includes(skeleton) || OF_THE_ERASED.test(skeleton),
  );
  if (!isReserved && others.every(isNamesake)) return undefined;
  return refuse("name-taken", "That name is in use, or looks too much like one that is. Choose another.", {
    field,
  });
}
