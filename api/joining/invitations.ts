import { sha256Of } from "../../commands/content.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import { cleanAddress } from "../../commands/joining/addresses.ts";
import { createInvitation } from "../../commands/joining/invitations.ts";
import { enqueueFresh } from "../../commands/joining/stale.ts";
import { checkMayInvite } from "../../domain/people/joining.ts";
import { invalid, orThrow, Refused } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";
import { countHourly } from "./hourly-limit.ts";
import { newCode, SIGN_UP_PAGE } from "./links.ts";
import { inSeconds, type JoiningTools, RECORD_VERSION } from "./tools.ts";

export const INVITATIONS = "invitations";

/** Filed under the hash of its code. The log has the rest, and counts the uses. */
export interface InvitationRecord {
  readonly v: number;
  readonly id: string;
  /** Kept until somebody joins with it. */
  readonly email?: string;
  readonly expires: string;
}

interface Wanted {
  readonly email?: string;
  readonly groups?: readonly string[];
  readonly uses?: number;
  readonly formerMember?: string;
}

/** The event comes first, so that a crash leaves no working code that history does not know of. */
export async function invite(
  { desk, mailer, publicUrl }: JoiningTools,
  caller: SignedInCaller,
  { groups = [], uses = 1, formerMember, ...wanted }: Wanted,
): Promise<{ id: string; code: string; url: string }> {
  await desk.writer.refresh();
  orThrow(checkMayInvite({ site: desk.replica.site, caller }, groups));
  const email = wanted.email === undefined ? undefined : orThrow(cleanAddress(wanted.email));
  if (email && uses > 1) throw new Refused(invalid("uses", "An invitation to one address has one use."));
  orThrow(
    await countHourly(desk, "invitationsPerHour", caller.account, "You have made too many invitations"),
  );

  const making = {
    definition: createInvitation,
    command: { type: "CreateInvitation", groups, uses, formerMember },
  };
  const written = orThrow(await enqueueFresh(desk.writer, () => ({ caller, commands: [making] })));
  const id = String("results" in written && written.results[0]?.id);
  const code = newCode();
  const expires = inSeconds(desk.rules.limits.invitationSeconds);
  const value: InvitationRecord = { v: RECORD_VERSION, id, email, expires };
  await desk.vault.records.put({ shelf: INVITATIONS, key: sha256Of(code), value, owner: caller.account });
  const url = `${publicUrl()}${SIGN_UP_PAGE}?code=${code}`;
  if (email) await mailer.queue(email, { type: "invitation", id, url }, caller.account);
  return { id, code, url };
}

/** A wrong code gives an id that names no invitation, which the rule about signing up then refuses. */
export async function readInvitation(
  desk: Desk,
  code: string,
): Promise<Pick<InvitationRecord, "id" | "email">> {
  const record = await desk.vault.records.get<InvitationRecord>(INVITATIONS, sha256Of(code));
  await desk.writer.refresh();
  return record ?? { id: "unknown" };
}

/** The record is the inviter's, so the invited person's erasure would not reach their address in it. */
export async function forgetInvitedAddress(desk: Desk, code: string): Promise<void> {
  const key = sha256Of(code);
  const record = await desk.vault.records.get<InvitationRecord>(INVITATIONS, key);
  if (!record?.email) return;
  const owner = desk.replica.site.invitations.get(record.id)?.maker.account;
  await desk.vault.records.swap<InvitationRecord>(
    { shelf: INVITATIONS, key, value: { ...record, email: undefined }, owner },
    record,
  );
}
