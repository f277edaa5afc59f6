import type { AccountId } from "../accounts.ts";
import type { NodeId } from "../tree/node.ts";
import { CONFLICTS, type Obstacle } from "./conflicts.ts";

/** One thing that an event decides, and that another event may decide again: a node's name, a grant, a mute. */
export interface DecidedField {
  /** Equal for all the events that decide this. */
  readonly key: string;
  /** Its name in a conflict: `name`, `properties.price`. Empty if a later decision is no conflict. */
  readonly field: string;
  /** What an undo says if it has been decided again. */
  readonly conflict: string;
  /** Where in history those events are; without `types`, among the core's. Nothing, if there can be none. */
  readonly scope?: { readonly node?: NodeId; readonly types?: readonly string[] };
  /** The present value cannot show whether it was decided again, so even the same actor's later decision is a conflict. */
  readonly onlyHistoryTells?: true;
  /** A later decision on it does not keep the event's other fields from being taken back. */
  readonly isSeparable?: true;
}

export function fieldOfNode(node: NodeId, field: string, conflict: string): DecidedField {
  return { key: `${node} ${field}`, field, conflict, scope: { node } };
}

/** `types` are the events that can decide it again. */
export function fieldOfAccount(account: AccountId, field: string, types: readonly string[]): DecidedField {
  return { key: `account ${account} ${field}`, field, conflict: CONFLICTS.repeated, scope: { types } };
}

export function propertyField(name: string): string {
  return `properties.${name}`;
}

export function decidedSince({ field, conflict }: DecidedField): Obstacle {
  return { code: "conflict", field: field || undefined, detail: conflict };
}
