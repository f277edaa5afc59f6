import { makerOf } from "../../integrations.ts";
import type { Invitation } from "../../people/joining.ts";
import type { Site } from "../../site.ts";
import { irreversible, send } from "../../undo/reversal.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID, INTEGER, optional, TEXT } from "../field-schemas.ts";

export interface InvitationCreated {
  readonly type: "InvitationCreated";
  readonly invitation: string;
  readonly groups: readonly string[];
  readonly uses: number;
  readonly formerMember?: string;
  readonly expires: string;
}

export interface InvitationRevoked {
  readonly type: "InvitationRevoked";
  readonly invitation: string;
}

const COMMON = { about: "site", access: [], content: none, diff: none, decides: none } as const;

export const invitationCreated: SiteEventDescriptor<InvitationCreated> = {
  ...COMMON,
  type: "InvitationCreated",
  description: "An invitation was made. Its code and its address are not in the log.",
  fields: {
    invitation: ID,
    groups: { type: "array", items: TEXT },
    uses: INTEGER,
    expires: TEXT,
    formerMember: optional(ID),
  },
  evolve(site, { invitation: id, groups, uses, expires, formerMember }, by) {
    site.invitations.set(id, {
      id,
      maker: makerOf(by),
      groups,
      uses,
      used: 0,
      expires,
      ...(formerMember && { formerMember }),
    });
    site.counters.set("invitation", Number(id));
  },
  sentence: ({ invitation, groups, uses, formerMember }) =>
    `Made invitation ${invitation} for ${uses === 1 ? "one person" : `${uses} people`}` +
    (formerMember ? `, to claim the messages of former member ${formerMember}` : "") +
    (groups.length > 0 ? `, into ${groups.join(", ")}` : ""),
  reverse({ invitation }, { site }) {
    const detail = "Somebody has joined with this invitation since. Revoke it to keep others out.";
    const isUsed = (site.invitations.get(invitation)?.used ?? 0) > 0;
    return {
      ...send("RevokeInvitation", { invitation }),
      obstacles: isUsed ? [{ code: "conflict", detail }] : [],
    };
  },
};

export const invitationRevoked: SiteEventDescriptor<InvitationRevoked> = {
  ...COMMON,
  type: "InvitationRevoked",
  description: "An invitation was ended.",
  fields: { invitation: ID },
  evolve: (site, { invitation }) => changeInvitation(site, invitation, () => ({ isRevoked: true })),
  sentence: ({ invitation }) => `Revoked invitation ${invitation}`,
  reverse: () => irreversible("A revoked invitation cannot be brought back. Make a new one."),
};

export function changeInvitation(
  site: Site,
  id: string,
  change: (old: Invitation) => Partial<Invitation>,
): void {
  const old = site.invitations.get(id);
  if (!old) throw new Error(`An event names the invitation ${id}, which was never made.`);
  site.invitations.set(id, { ...old, ...change(old) });
}
