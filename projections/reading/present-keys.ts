import { keyRecords } from "../../commands/ports/integration-records.ts";
import type { Maker } from "../../domain/integrations.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import type { KeyUse, MakerResource } from "../resources.ts";
import { personOf, type Reading } from "./reading.ts";

/** A long chain is a program that replaces its own key. Its two ends say who is behind it. */
const MAKERS_SHOWN = 10;

const namesRead = new WeakMap<Reading, Map<string, Promise<string | null>>>();

/** The key that a change was made with. Whoever may read the change learns who is behind it. */
export async function presentKeyUse(reading: Reading, id: string): Promise<KeyUse> {
  const name = isAdministrator(reading) ? await keyName(reading, id) : null;
  return { id, name, madeBy: makersOf(reading.site, reading.site.integrations.get(id)?.makers[0]) };
}

/** The maker of a key or a webhook; if they used a key, then who made that one; and so on. */
export function makersOf(site: Site, first: Maker | undefined): MakerResource[] {
  const makers: MakerResource[] = [];
  for (let step = first; step; step = step.key ? site.integrations.get(step.key)?.makers[0] : undefined) {
    makers[Math.min(makers.length, MAKERS_SHOWN - 1)] = { ...personOf(site, step.account), key: step.key };
  }
  return makers;
}

/** `null` once it has been erased. A page of history names the same few keys many times. */
function keyName(reading: Reading, id: string): Promise<string | null> {
  const names = namesRead.get(reading) ?? new Map<string, Promise<string | null>>();
  const name = names.get(id) ?? readKeyName(reading, id);
  namesRead.set(reading, names.set(id, name));
  return name;
}

export async function readKeyName({ site, vault }: Reading, id: string): Promise<string | null> {
  const content = site.integrations.get(id)?.labels[0]?.content;
  if (content !== undefined) return (await vault.texts([content])).get(content) ?? null;
  return (await keyRecords(vault.records)).find(({ value }) => value.id === id)?.value.name ?? null;
}
