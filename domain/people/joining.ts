import type { AccountId } from "../accounts.ts";
import { isShutOut, type Maker } from "../integrations.ts";
import { forbidden, type Refusal, refuse } from "../refusal.ts";
import { type AccessContext, isAdministrator } from "../rights/access.ts";
import { isAppointedAnywhere } from "../rights/origins.ts";
import type { Site } from "../site.ts";
import { ROOT } from "../tree/node.ts";

export const SIGN_UP_MODES = ["closed", "invitation", "approval", "open"] as const;
export type SignUpMode = (typeof SIGN_UP_MODES)[number];

/** An invitation as the log knows it. Its code, hashed, and its address are in the vault's records. */
export interface Invitation {
  readonly id: string;
  readonly maker: Maker;
  readonly groups: readonly string[];
  readonly uses: number;
  readonly used: number;
  /** Whose messages the one who signs up with it claims. */
  readonly formerMember?: string;
  readonly expires: string;
  readonly isRevoked?: true;
}

export const INVITATION_STATES = ["open", "used", "expired", "revoked", "void"] as const;
export type InvitationState = (typeof INVITATION_STATES)[number];

export function signUpModeOf(site: Site): SignUpMode {
  const chosen = site.nodes.get(ROOT)?.properties.signUp;
  return SIGN_UP_MODES.find((mode) => mode === chosen) ?? "closed";
}

/** They signed up without an invitation, and have neither had a post approved nor posted again days after their first. */
export function isNewMember(site: Site, account: AccountId): boolean {
  return site.accounts.get(account)?.isNew === true;
}

export function isWaitingForApproval(site: Site, id: AccountId): boolean {
  const account = site.accounts.get(id);
  return account?.status === "disabled" && account.waitingSince !== undefined;
}

/** Only an administrator can add to a group, so only an administrator can invite into one. */
export function checkMayInvite(asker: AccessContext, groups: readonly string[] = []): Refusal | undefined {
  if (!isAppointedAnywhere(asker))
    return forbidden("Inviting needs an administrator or an appointed manager.");
  if (groups.length === 0 || isAdministrator(asker)) return undefined;
  return refuse("forbidden", "Inviting into a group needs an administrator.", { field: "groups" });
}

/** An invitation is void while its maker could not make it again, so that it is no way back in for them. */
export function invitationState(site: Site, invitation: Invitation, now: string): InvitationState {
  const { maker, groups, uses, used, expires, isRevoked } = invitation;
  if (used >= uses) return "used";
  if (isRevoked) return "revoked";
  if (expires <= now) return "expired";
  return isShutOut(site, maker) || checkMayInvite({ site, caller: maker }, groups) ? "void" : "open";
}

const WHY_NOT: Readonly<Record<Exclude<InvitationState, "open"> | "unknown", string>> = {
  used: "has been used",
  expired: "has expired",
  revoked: "has been revoked",
  void: "is no longer valid",
  unknown: "has expired, or its link was altered",
};

/** Whether a stranger may sign up now. `invitation` is an id, which for a wrong code names none. */
export function checkMaySignUp(site: Site, invitation: string | undefined, now: string): Refusal | undefined {
  const mode = signUpModeOf(site);
  if (mode === "closed") return forbidden("This site is closed to sign-up.");
  if (invitation === undefined) {
    return mode === "invitation" ? forbidden("Signing up to this site needs an invitation.") : undefined;
  }
  const known = site.invitations.get(invitation);
  const state = known ? invitationState(site, known, now) : "unknown";
  if (state === "open") return undefined;
  const detail = `This invitation ${WHY_NOT[state]}. Ask whoever invited you for a new one.`;
  return refuse("forbidden", detail, { field: "invitation" });
}

/** Whether the site is as it was founded: it has no name, and nothing has ever been made in it. */
export function needsSetUp(site: Site): boolean {
  return !site.extents.get(ROOT) && site.nodes.get(ROOT)?.properties.siteName === undefined;
}
