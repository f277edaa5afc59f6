import type { Desk } from "../../api/desk.ts";
import { foundSite } from "../../commands/accounts/found-site.ts";
import { hashPassword, randomPassword } from "../../commands/accounts/passwords.ts";
import { attributeOldImports } from "../../commands/former-members/attribute-old-imports.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { SHORTEST_PASSWORD } from "../../commands/schema.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import { loadEditors } from "../../editors/loader/load-editors.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import type { Stores } from "../../stores/open-stores.ts";
import { SnapshotFile } from "../../stores/snapshot-file.ts";
import { placeOfLog } from "../../stores/store-names.ts";
import { printable } from "../terminal/output.ts";
import { keepMarking } from "./belonging/log-marks.ts";
import { openSiteStores, type Purpose } from "./belonging/open-site-stores.ts";
import { type DeskSettings, openDesk } from "./open-desk.ts";
import type { SiteOptions } from "./options.ts";

/** Opens the stores of a site that must exist, and closes them after the work. */
export async function withStores<T>(options: SiteOptions, work: (stores: Stores) => Promise<T>): Promise<T> {
  const { stores } = await openSiteStores(options, "inspect");
  return work(stores).finally(() => stores.close());
}

/** Runs some work on a site that must exist. */
export function withSite<T>(options: SiteOptions, work: (desk: Desk) => Promise<T>): Promise<T> {
  return withDesk(options, "run", work);
}

/** Runs some work on whatever the stores hold, which may be nothing yet. */
export function withAnySite<T>(options: SiteOptions, work: (desk: Desk) => Promise<T>): Promise<T> {
  return withDesk(options, "run-or-found", work);
}

async function withDesk<T>(
  options: SiteOptions,
  purpose: Purpose,
  work: (desk: Desk) => Promise<T>,
): Promise<T> {
  const { stores, whole } = await openSiteStores(options, purpose);
  try {
    const desk = await openDesk({ ...stores, close: async () => undefined }, await settingsOf(options));
    const stopMarking = keepMarking(whole, desk.replica, placeOfLog(options));
    return await work(desk).finally(() => desk.close().finally(stopMarking));
  } finally {
    await stores.close();
  }
}

export async function settingsOf(options: SiteOptions): Promise<DeskSettings> {
  const editors = await loadEditors(options.editor ?? [], (line) =>
    console.error(`sysop: ${printable(line)}`),
  );
  return {
    editors,
    limits: options.limit,
    eventSource: options.eventSource,
    stays: options.stays,
    snapshots: new SnapshotFile(options.data),
  };
}

/** Reads as the administrator, and waits for the views however long they take. */
export function readingOf(desk: Desk): Reading & { readonly caller: typeof COMMAND_LINE } {
  return { ...desk.reading(COMMAND_LINE, { patienceMs: ENDLESS_PATIENCE_MS }), caller: COMMAND_LINE };
}

/** Appends what a log that an earlier format began still lacks. Commands that only read go without it. */
export function upgradeSite({ replica, vault, writer }: Desk): Promise<void> {
  return attributeOldImports(replica.site, vault, writer);
}

/** Founds the site if the log is empty, and says whether this process was the one that did. */
export async function foundIfEmpty({ replica, writer }: Desk): Promise<boolean> {
  if (replica.head.position > 0) return false;
  const chosen = process.env.SYSOP_ADMIN_PASSWORD || undefined;
  if (chosen && chosen.length < SHORTEST_PASSWORD) {
    throw new Unusable(`SYSOP_ADMIN_PASSWORD must have at least ${SHORTEST_PASSWORD} characters.`);
  }
  const password = chosen ?? randomPassword();
  const founding = {
    command: { type: "FoundSite" },
    definition: foundSite,
    facts: await hashPassword(password),
  };
  const outcome = orThrow(await writer.enqueue({ caller: COMMAND_LINE, commands: [founding] }));
  const isFounder = "change" in outcome && outcome.change !== null;
  if (isFounder && !chosen) {
    console.error(`Founded a new site. Sign in as admin with the password ${password}`);
  }
  return isFounder;
}
