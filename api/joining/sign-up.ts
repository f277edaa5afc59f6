import { hashPassword } from "../../commands/accounts/passwords.ts";
import { cleanAddress } from "../../commands/joining/addresses.ts";
import { linkedAccount } from "../../commands/joining/linked-account.ts";
import { orThrow } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import { isSameAddress } from "./address-book.ts";
import { forgetInvitedAddress, readInvitation } from "./invitations.ts";
import { countSignUp, type Joined, join } from "./join.ts";
import type { JoiningTools } from "./tools.ts";

export interface SignUpRequest {
  readonly login: string;
  readonly password: string;
  readonly email?: string;
  readonly displayName?: string;
  /** The invitation's code. */
  readonly invitation?: string;
}

/**
 * Signs a stranger up with a password. Nothing that it does or answers depends on whether the address has an
 * account: that only decides which mail goes out, later.
 */
export async function signUpWithPassword(
  tools: JoiningTools,
  { login, displayName, password, invitation: code, ...request }: SignUpRequest,
  from: string,
): Promise<Joined | { readonly waitsFor: "email" }> {
  const { desk, mailer, addresses } = tools;
  const email = request.email === undefined ? undefined : orThrow(cleanAddress(request.email));
  const invitation = code === undefined ? undefined : await readInvitation(desk, code);
  const wanted = { login, displayName, invitation: invitation?.id };
  // A refused try costs neither a hash nor one of the hour's sign-ups.
  orThrow(await join(tools, { ...wanted, passwordHash: "", dryRun: true }));
  orThrow(await countSignUp(tools, from));
  const passwordHash = await hashPassword(password);

  if (email !== undefined && !invitation && mailer.isSending) {
    const { holder } = await addresses.holderOf(email);
    await mailer.queue(email, { type: "sign-up", applicant: { login, displayName, passwordHash } }, holder);
    return { waitsFor: "email" };
  }

  // Only an administrator is trusted to have sent an invitation to its address, and not to have used it.
  const invited =
    email === undefined || isSameAddress(invitation?.email, email) ? invitation?.email : undefined;
  const checked = invited !== undefined && isFromAdministrator(tools, invitation?.id) ? invited : undefined;
  const joined = orThrow(
    await join(tools, { ...wanted, passwordHash, email: checked, isEmailOptional: true }),
  );
  if (code !== undefined) await forgetInvitedAddress(desk, code);
  const account = desk.replica.site.accounts.get(joined.account);
  const unchecked = checked === undefined ? (email ?? invited) : undefined;
  if (account && unchecked !== undefined) {
    await mailer.queue(unchecked, { type: "address", for: linkedAccount(account) }, account.id);
  }
  return joined;
}

function isFromAdministrator({ desk: { replica } }: JoiningTools, id: string | undefined): boolean {
  const maker = id === undefined ? undefined : replica.site.invitations.get(id)?.maker;
  return maker !== undefined && isAdministrator({ site: replica.site, caller: maker });
}
