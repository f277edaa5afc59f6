import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import type { Contributions } from "../../domain/events/accounts/account-erased.ts";
import { formerMembersJoinedTo } from "../../domain/people/former-members.ts";
import { goesWithErasure, type Ownership } from "../../domain/people/whose-words.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { type CallerContext, type Context, type Decision, defineCommand } from "../decision.ts";
import { fallBack } from "../erasure/fall-back.ts";
import { type ErasurePlan, planErasure } from "../erasure/plan-erasure.ts";
import { findAccount } from "../find.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { EndKeys, waysBackIn } from "./ways-back-in.ts";

export interface ErasureFacts extends ErasurePlan {
  /** For a step of a job that leaves the erasure itself to a later step. */
  readonly fallsBackOnly?: boolean;
}

const NOTHING: ErasureFacts = { counts: {}, bodies: [] };

/** The one who is named, and then the former members whose words that account has taken over. */
type People = readonly [AccountId, ...AccountId[]];

interface Wanted {
  readonly account: string | number;
  readonly contributions?: Contributions;
}

export const eraseAccount = defineCommand({
  schema: commandSchema(
    "EraseAccount",
    "Erases the details and words of an account or a former member. It cannot be undone. " +
      'The result has "erased": how many things of each kind lose content.',
    {
      account: AccountName,
      endKeys: EndKeys,
      contributions: Type.Optional(
        Type.Enum(["erase", "keep"], {
          description: "What becomes of their versions of pages and files. They are erased by default.",
        }),
      ),
    },
  ),

  async prepare(context, command, vault): Promise<ErasureFacts> {
    await context.refresh();
    const people = findPeople(context, command);
    return isRefusal(people)
      ? NOTHING
      : planErasure({ ...context, vault }, people, choiceFor(context, command, people));
  },

  decide(context, command, { counts, bodies, fallsBackOnly }): Decision {
    const { site } = context;
    const people = findPeople(context, command);
    if (isRefusal(people)) return people;
    const contributions = choiceFor(context, command, people);

    const goes = (content: Ownership): boolean => {
      const { owner = "" } = content;
      return goesWithErasure(content, people.includes(owner) ? contributions : site.erasures.get(owner));
    };
    const erasures = people
      .filter((account) => site.erasures.get(account) !== contributions)
      .map((account) => ({ type: "AccountErased", account, contributions }) as const);
    const fallbacks = bodies.flatMap((history) => fallBack(site, history, goes));
    if (fallsBackOnly) return { events: fallbacks };
    const { events: endings, report } = waysBackIn(site, people[0], command.endKeys);
    return { events: [...erasures, ...endings, ...fallbacks], report: { erased: counts, ...report } };
  },

  /** The erasure comes last, so that a job which is cut off can be run again. */
  split: (_, command, { bodies }) => [
    ...bodies.map((history) => ({ command, facts: { counts: {}, bodies: [history], fallsBackOnly: true } })),
    { command, facts: NOTHING },
  ],
  splitReport: ({ counts }) => ({ erased: counts }),
});

function findPeople(finder: CallerContext & Partial<Context>, { account: name }: Wanted): People | Refusal {
  const { site } = finder;
  const isOwn = finder.caller.isProven && name === finder.caller.account;
  const person =
    (isOwn ? undefined : needAdministrator(finder, "Erasing an account")) ??
    site.formerMembers.get(String(name)) ??
    findAccount(finder, name);
  if (isRefusal(person)) return person;
  return [person.id, ...formerMembersJoinedTo(site, person.id).map(({ id }) => id)];
}

/** Contributions that were kept go only if that is asked for in so many words, and erased ones cannot come back. */
function choiceFor({ site }: CallerContext, { contributions }: Wanted, [person]: People): Contributions {
  const earlier = site.erasures.get(person);
  return earlier === "erase" ? earlier : (contributions ?? earlier ?? "erase");
}
