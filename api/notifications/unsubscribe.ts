import { createHmac } from "node:crypto";
import { sha256Of } from "../../commands/content.ts";
import type { Records } from "../../commands/ports/vault.ts";
import { siteSecret } from "../../commands/site-secret.ts";
import type { AccountId } from "../../domain/accounts.ts";

export const UNSUBSCRIBE_PAGE = "/unsubscribe";

/** It lets its holder stop one member's mails, and do nothing else. It never runs out, as RFC 8058 expects. */
export async function unsubscribeCodeOf(records: Records, account: AccountId): Promise<string> {
  const secret = await siteSecret(records, "unsubscribe-key");
  return `${account}-${createHmac("sha256", secret).update(account).digest("hex").slice(0, 32)}`;
}

export async function accountOfUnsubscribeCode(
  records: Records,
  code: string,
): Promise<AccountId | undefined> {
  const [account = ""] = code.split("-");
  return sha256Of(code) === sha256Of(await unsubscribeCodeOf(records, account)) ? account : undefined;
}
