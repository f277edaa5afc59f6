import { DamagedLog, Unusable } from "../../../commands/ports/store-faults.ts";
import {
  type ExistingStores,
  openStores,
  type StoreSettings,
  type Stores,
} from "../../../stores/open-stores.ts";
import { describeStores, placeOfLog } from "../../../stores/store-names.ts";
import { checkBelonging } from "./check-belonging.ts";
import type { Founding } from "./founding.ts";
import { claimFounding } from "./log-marks.ts";
import { keptApart } from "./sharing.ts";

/** Work that only inspects takes a damaged log too, since it is to say where the damage is. */
export type Purpose = "inspect" | "run" | "run-or-found";

export interface SiteStores {
  readonly stores: Stores;
  /** With the whole vault, even where the site has only a share of it. */
  readonly whole: Stores;
}

/** The one way to a site's stores for every command but `restore`, which fills empty ones. */
export async function openSiteStores(settings: StoreSettings, purpose: Purpose): Promise<SiteStores> {
  let founding: Founding | undefined;
  const check = async (existing: ExistingStores): Promise<void> => {
    try {
      founding = await checkBelonging(existing, settings);
    } catch (error) {
      if (purpose === "inspect" && error instanceof DamagedLog) return;
      throw error;
    }
    if (founding || purpose === "run-or-found") return;
    const place = settings.eventstore ? "that event store" : settings.data;
    throw new Unusable(`There is no site in ${place}. "sysop serve" founds one.`);
  };

  const whole = await openStores(settings, { check });
  try {
    while (!founding && purpose === "run-or-found") {
      const isClaimed = await claimFounding(whole.vault.records, placeOfLog(settings));
      await check({ log: async () => whole.log, vault: async () => whole.vault });
      if (isClaimed) break;
    }
    if (!founding) return { stores: whole, whole };
    const { stores, sharedSince } = await keptApart(whole, founding);
    if (sharedSince) console.error(`sysop: ${sharingWarning(settings, sharedSince)}`);
    return { stores, whole };
  } catch (error) {
    await whole.close();
    throw error;
  }
}

function sharingWarning(settings: StoreSettings, since: string): string {
  return (
    `This vault has also served another site since ${since}. Given were ${describeStores(settings)}. ` +
    "Sign-ins, API keys and webhooks that an earlier version made since then may be either site's, so they are not honoured. " +
    'Run one of the sites at a time, and move each to stores of its own with "sysop backup" and "sysop restore".'
  );
}
