import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import { type Integration, integrationsFrom, type Maker, tracesTo } from "../../domain/integrations.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import type { Accepted } from "../decision.ts";
import { endingOf } from "../integrations/end-integration.ts";

/** A result may be kept in the log, and one administrator may have made every account of a site. */
const PASSWORDS_LISTED = 100;

/** What somebody who is shut out of their own account could still use. Empty lists are left out. */
export type WaysBackIn = {
  /** The ids of the API keys that they made, or that were made with such a key. */
  readonly keys?: readonly string[];
  /** Likewise for webhooks, and those that they gave another address. */
  readonly webhooks?: readonly string[];
  /** The first active accounts whose present password they chose, administrators first. */
  readonly passwords?: readonly AccountId[];
  readonly passwordCount?: number;
};

export const EndKeys = Type.Optional(
  Type.Boolean({
    description:
      "Also end the API keys and webhooks that the account made, and those made with such a key. " +
      "The result lists them either way, as `keys` and `webhooks`.",
  }),
);

/** Reports an account's ways back in, and with `endKeys` ends its keys and webhooks. */
export function waysBackIn(site: Site, account: AccountId, endKeys = false): Accepted {
  const isThem = (maker: Maker): boolean => maker.account === account;
  const made = integrationsFrom(site, isThem);
  const idsOf = (kind: Integration["kind"]): string[] =>
    made.filter((one) => one.kind === kind).map(({ id }) => id);
  const [keys, webhooks] = [idsOf("key"), idsOf("webhook")];

  const known = passwordsKnownTo(site, account);
  const passwords = known.slice(0, PASSWORDS_LISTED);

  const report: WaysBackIn = {
    ...(keys.length > 0 && { keys }),
    ...(webhooks.length > 0 && { webhooks }),
    ...(known.length > 0 && { passwords, passwordCount: known.length }),
  };
  return { events: endKeys ? made.map(endingOf) : [], report };
}

function passwordsKnownTo(site: Site, account: AccountId): AccountId[] {
  const isTheirs = (chosen: Maker): boolean => tracesTo(site, chosen, (maker) => maker.account === account);
  const everMade = site.integrations.values().filter(({ makers }) => makers.some(isTheirs));
  const actedAs = new Set([account, ...everMade.map((one) => one.account)]);
  return [...actedAs]
    .flatMap((chooser) => [...site.chosenPasswords.in(chooser).entries()])
    .filter(([id, chosen]) => {
      const other = id === account ? undefined : site.accounts.get(id);
      return other?.status === "active" && other.credential.id === chosen.credential && isTheirs(chosen);
    })
    .map(([id]) => ({ id, rank: isAdministrator({ site, caller: { account: id } }) ? 0 : 1 }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ id }) => id);
}
