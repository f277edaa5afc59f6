import type { AccountId } from "../../domain/accounts.ts";
import { isRunning } from "../../domain/clock.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { PersonResource } from "../../projections/resources.ts";
import type { Desk } from "../desk.ts";
import { updateOwned } from "../update-owned.ts";

/** Being in a room is no history, so it is a record in the vault, where every process sees it. */
const PRESENCE = "presence";
const PRESENT_MS = 25_000;
const MOST_LISTED = 1000;

type Presence = { readonly account: AccountId; readonly expires: string };

export async function enterRoom(desk: Desk, account: AccountId, room: NodeId): Promise<void> {
  await updateOwned<Presence>(
    desk,
    { shelf: PRESENCE, key: `${room}/${account}`, owner: account },
    (stored) =>
      // A busy room's page is fetched for every line, and need not write each time.
      stored && hasCome(stored, PRESENT_MS / 10)
        ? undefined
        : { account, expires: new Date(Date.now() + PRESENT_MS).toISOString() },
  );
}

export function leaveRoom({ vault }: Desk, account: AccountId, room: NodeId): Promise<void> {
  return vault.records.remove(PRESENCE, [`${room}/${account}`]);
}

export async function presentIn({ site, vault }: Reading, room: NodeId): Promise<PersonResource[]> {
  const records = await vault.records.list<Presence>(PRESENCE, {
    above: `${room}/`,
    below: `${room}/~`,
    limit: MOST_LISTED,
  });
  return records
    .filter(({ value }) => hasCome(value, PRESENT_MS))
    .map(({ value }) => personOf(site, value.account));
}

function hasCome({ expires }: Presence, withinMs: number): boolean {
  return isRunning(Date.parse(expires) - PRESENT_MS, withinMs, Date.now());
}
