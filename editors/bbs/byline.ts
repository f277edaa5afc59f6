import { isBlank, withoutDirectionControls } from "../../domain/plain-text.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { writtenAt } from "../../domain/threads/written-at.ts";
import type { NodeResource } from "../../projections/resources.ts";
import type { Author } from "../rendering/people.ts";

const ADDRESS = /(?<![\w.+%=-])([\w.+%=-]{1,2})[\w.+%=-]{0,62}@[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){1,8}/gi;
/** As Mailman's archives spell one. Elsewhere these words are ordinary English, so only a name's place counts. */
const SPELT_OUT =
  /(?<=<|mailto:|^[> ]{0,20}(?:From|To|Cc): )([\w.+-]{1,2})[\w.+-]{0,62} at [a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){1,8}/gim;

function isImported(message: NodeResource): boolean {
  return message.author !== undefined;
}

/** People who wrote to a mailing list did not publish their addresses on the web, so guests get them cut short. */
export function asShown({ caller }: AccessContext, message: NodeResource, text: string): string {
  return caller.account === null && isImported(message)
    ? text.replace(ADDRESS, "$1…@…").replace(SPELT_OUT, "$1…@…")
    : text;
}

/** An imported message shows its original author, and the date by which its board sorts it. */
export function bylineOf(asker: AccessContext, message: NodeResource): { author: Author; published: string } {
  return {
    author: {
      id: isImported(message) ? message.authorId : message.createdBy,
      name: asShown(asker, message, message.author ?? message.createdByName),
    },
    published: writtenAt(message),
  };
}

export function subjectOf({ name }: Pick<NodeResource, "name">): string {
  return isBlank(name) ? "(no subject)" : withoutDirectionControls(name);
}
