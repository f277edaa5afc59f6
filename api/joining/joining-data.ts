import type { AccountId } from "../../domain/accounts.ts";
import { isNewMember } from "../../domain/people/joining.ts";
import { MAIL_QUEUE, type Mail, UNSENT_MAIL } from "../mail/mail-records.ts";
import { INVITATIONS, type InvitationRecord } from "./invitations.ts";
import { LINKS, type LinkRecord } from "./links.ts";
import type { JoiningTools } from "./tools.ts";

/** What joining and mail keep about a member, for a download of their data. It holds no code and no hash. */
export async function joiningDataOf(
  { desk, addresses }: Pick<JoiningTools, "desk" | "addresses">,
  account: AccountId,
): Promise<object> {
  const { site } = desk.replica;
  const records = await desk.vault.records.ownedBy(account);
  const owned = <Value>(shelf: string): Value[] =>
    records.filter((record) => record.shelf === shelf).map(({ value }) => value as Value);
  const mails = [...owned<Mail>(MAIL_QUEUE), ...owned<Mail>(UNSENT_MAIL)];
  const invited = new Map(owned<InvitationRecord>(INVITATIONS).map(({ id, email }) => [id, email]));
  return {
    email: (await addresses.addressOf(account)) ?? null,
    newMember: isNewMember(site, account),
    links: owned<LinkRecord>(LINKS).map(({ purpose, expires }) => ({
      type: purpose.type,
      email: "email" in purpose ? purpose.email : undefined,
      expires,
    })),
    unsentMail: mails.map(({ to, letter, queuedAt }) => ({ to, type: letter.type, queuedAt })),
    invitations: site.invitations
      .values()
      .filter(({ maker }) => maker.account === account)
      .map(({ id, groups, uses, used, expires }) => ({
        id,
        email: invited.get(id),
        groups,
        uses,
        used,
        expires,
      })),
  };
}
