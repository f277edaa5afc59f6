import type { Command } from "../../commands/decision.ts";
import { GUEST } from "../../domain/accounts.ts";
import type { Kind } from "../../domain/kind.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { Entry } from "./entry.ts";

// A file carries private marks, so that a round trip opens nothing up. It carries no tokens or grants.

export const PRIVATE_WARNING =
  "Private areas stay private, but their grants are not in the file. Delegate them again.";

export function makePrivate(node: string, token: number | null = null): Command {
  return { type: "SetToken", node, token, private: true };
}

export function isPrivateSet(kind: Kind, dataSet: number | undefined): boolean {
  return kind.dataSets.some((one) => one.id === dataSet && one.private);
}

/** Naming a private data set starts a private area. A node that merely lies in one inherits the set. */
export function dataSetFor(entry: Pick<Entry, "dataSet" | "private">, kind: Kind): number | undefined {
  return isPrivateSet(kind, entry.dataSet) && !entry.private ? undefined : entry.dataSet;
}

export function isOpenToGuests(reading: Reading, node: Node): boolean {
  return holds({ ...reading, caller: GUEST }, "observer", node);
}
