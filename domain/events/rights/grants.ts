import { isAccountId, type Principal, type TokenId } from "../../accounts.ts";
import { levelOf, type Mask, maskOf } from "../../rights/levels.ts";
import { noteOrigin } from "../../rights/origins.ts";
import type { NodeId } from "../../tree/node.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import type { DecidedField } from "../../undo/decided-field.ts";
import { type Reversal, restoreIfUnchanged, send, type Undoing } from "../../undo/reversal.ts";
import { type AccessEffect, none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID, INTEGER, optional, TEXT } from "../field-schemas.ts";
import type { Changed } from "../nodes/edit.ts";
import type { Telling } from "../telling.ts";

export interface GrantEvent<Type extends string> extends Changed<Mask> {
  readonly type: Type;
  readonly token: TokenId;
  readonly principal: Principal;
  /** A node that carried the token then, which places the event in the tree. */
  readonly node?: NodeId;
}

// A grant can lower a level as well as raise it.
export const granted = settingALevel("Granted", "A grant on a token was set.", ["widens", "narrows"]);
export const revoked = settingALevel("Revoked", "A grant on a token was removed.", ["narrows"]);

function settingALevel<Type extends string>(
  type: Type,
  description: string,
  access: readonly AccessEffect[],
): SiteEventDescriptor<GrantEvent<Type>> {
  return {
    type,
    about: "site",
    description,
    fields: {
      token: INTEGER,
      principal: { ...TEXT, description: "An account's id or a group's name." },
      from: { ...INTEGER, description: "The mask before." },
      to: INTEGER,
      node: optional(ID),
    },
    access: [...access, "may-end-administrator"],
    content: none,
    evolve(site, { token, principal, to }, by) {
      if (to) noteOrigin(site, { token, principal, mask: to }, by);
      site.grants.set(token, principal, to || undefined);
    },

    sentence,
    diff: ({ from, to }) => [{ field: "level", from: levelOf(from), to: levelOf(to) }],

    decides: (event) => [levelSetBy(event)],
    reverse,
  };
}

function sentence(event: GrantEvent<string>, { site, node: it, account }: Telling): string {
  const { principal, token, from, to } = event;
  const who = isAccountId(principal) ? account(principal) : `the group ${principal}`;
  const where = event.node && site.nodes.get(event.node) ? it : `the token ${site.tokens.get(token)?.name}`;
  return to
    ? `Gave ${who} the level ${levelOf(to)} on ${where}`
    : `Took the level ${levelOf(from)} on ${where} from ${who}`;
}

function levelSetBy({ token, principal }: GrantEvent<string>): DecidedField {
  const field = `level for ${principal}`;
  const scope = { types: ["Granted", "Revoked"] };
  return { key: `token ${token} ${field}`, field, conflict: CONFLICTS.level, scope };
}

function reverse(event: GrantEvent<string>, { site }: Undoing): Reversal {
  const { token, principal, from } = event;
  const whose = { token, [isAccountId(principal) ? "account" : "group"]: principal };
  const back = from
    ? send("Grant", { ...whose, level: levelOf(from), bits: from & ~maskOf("super") })
    : send("Revoke", whose);
  return restoreIfUnchanged(levelSetBy(event), site.grants.in(token).get(principal) ?? 0, event, back);
}
