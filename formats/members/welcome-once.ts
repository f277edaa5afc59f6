import { hasPassword } from "../../commands/accounts/passwords.ts";
import { foldName } from "../../domain/tree/names.ts";
import type { ImportFile } from "../importer.ts";

const WELCOMED = "welcomed";

/** Mails those who have no password yet. A record of each lets a later run, or one that was cut off, mail only the rest. */
export async function welcomeOnce({ reading, welcome }: ImportFile, logins: Iterable<string>): Promise<void> {
  const { site, vault } = reading;
  for (const login of logins) {
    const account = site.accounts.get(site.logins.get(foldName(login)) ?? "");
    if (!account?.email || (await hasPassword(vault, account))) continue;
    if (await vault.records.get(WELCOMED, account.id)) continue;
    await welcome?.(login);
    await vault.records.put({ shelf: WELCOMED, key: account.id, value: { v: 1 }, owner: account.id });
  }
}
