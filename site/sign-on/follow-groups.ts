import { changeOwn } from "../../api/own-account/change-own.ts";
import type { Vouched } from "../../api/sign-on/provider.ts";
import { followGroupsClaim } from "../../commands/accounts/sign-on.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { Refused } from "../../domain/refusal.ts";
import type { FormVisit } from "../forms/form.ts";

/** The one change that can be refused would leave the site without an administrator. Their groups then stay. */
export async function followGroups(
  { desk, logger }: FormVisit,
  account: AccountId,
  { groups }: Pick<Vouched, "groups">,
): Promise<void> {
  if (Object.keys(groups).length === 0 || desk.replica.site.accounts.get(account)?.status !== "active")
    return;
  await changeOwn({ desk, caller: { account } }, followGroupsClaim, new Map(Object.entries(groups))).catch(
    (error) => {
      if (!(error instanceof Refused)) throw error;
      logger.warn({ account, cause: error.message }, "an account's groups were not taken from the provider");
    },
  );
}
