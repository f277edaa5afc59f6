import type { AccountId } from "../../accounts.ts";
import type { Suspension } from "../../moderation/suspension.ts";
import type { NodeId } from "../../tree/node.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import type { DecidedField } from "../../undo/decided-field.ts";
import { restoreIfUnchanged } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { none } from "../descriptor.ts";
import { ID, nullable, objectOf, TEXT } from "../field-schemas.ts";
import type { Changed } from "../nodes/edit.ts";

/** `null` is no suspension. */
export interface SuspensionSet extends Changed<Suspension | null> {
  readonly type: "SuspensionSet";
  readonly node: NodeId;
  readonly account: AccountId;
}

const SUSPENSION = nullable(objectOf({ until: nullable(TEXT), level: TEXT, case: ID }));

export const suspensionSet: SiteEventDescriptor<SuspensionSet> = {
  type: "SuspensionSet",
  about: "site",
  level: "host",
  description: "A member was suspended in an area, or with a `to` of null, that was lifted.",
  fields: { node: ID, account: ID, from: SUSPENSION, to: SUSPENSION },
  access: [],
  content: none,
  evolve: (site, { account, node, to }) => site.suspensions.set(account, node, to ?? undefined),
  sentence: ({ account: id, to }, { account, node }) =>
    to
      ? `Suspended ${account(id)} in ${node}${to.until ? ` until ${to.until}` : ""}`
      : `Lifted the suspension of ${account(id)} in ${node}`,
  diff: none,
  decides: (event) => [decidedBy(event)],
  reverse(event, { site }) {
    const { account, node, from } = event;
    const step = { command: { type: "LiftSuspension", account, node }, facts: { restores: from } };
    return restoreIfUnchanged(decidedBy(event), site.suspensions.in(account).get(node), event, { step });
  },
};

function decidedBy({ node, account }: SuspensionSet): DecidedField {
  return {
    key: `${node} suspension of ${account}`,
    field: "suspension",
    conflict: CONFLICTS.replaced,
    scope: { node, types: ["SuspensionSet"] },
  };
}
