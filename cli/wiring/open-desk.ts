import { Subject } from "rxjs";
import type { Desk } from "../../api/desk.ts";
import { CORE_COMMANDS } from "../../commands/core-commands.ts";
import type { Rules } from "../../commands/decision.ts";
import { Eraser } from "../../commands/erasure/eraser.ts";
import { guardedRecords } from "../../commands/erasure/guard-records.ts";
import { keepSweeping } from "../../commands/erasure/sweep.ts";
import { Jobs } from "../../commands/jobs/jobs.ts";
import { prepareContextOf } from "../../commands/jobs/run-job.ts";
import type { SnapshotStore } from "../../commands/ports/snapshot-store.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { Snapshots } from "../../commands/snapshots/snapshots.ts";
import { Changes } from "../../commands/writer/changes.ts";
import { checkChainSlowly } from "../../commands/writer/records.ts";
import { Replica } from "../../commands/writer/replica.ts";
import { Writer } from "../../commands/writer/writer.ts";
import { DEFAULT_LIMITS, type Limits } from "../../domain/limits.ts";
import { BUILT_IN_EDITORS } from "../../editors/loader/built-in.ts";
import { Editors } from "../../editors/loader/editors.ts";
import { CORE_VIEWS } from "../../projections/core-views.ts";
import { HistoryReader } from "../../projections/history/history-reader.ts";
import { clearContentMemos } from "../../projections/reading/content-memo.ts";
import { DEFAULT_EVENT_SOURCE } from "../../projections/reading/present-events.ts";
import { rememberingVault, withFreshTexts } from "../../projections/reading/remembering-vault.ts";
import type { View } from "../../projections/runner/view.ts";
import { QUERY_PATIENCE_MS, Views } from "../../projections/runner/views.ts";
import type { Stores } from "../../stores/open-stores.ts";
import { verifySite } from "../verify/verify-site.ts";

/** The store's own signal is the quick way to learn of others' changes. This is the sure way. */
const LOOK_EVERY_MS = 500;
/** An undo or an erasure right after a huge import is worth waiting longer for than a query is. */
const HISTORY_PATIENCE_MS = 50_000;

export interface DeskSettings {
  readonly limits?: Partial<Limits>;
  readonly editors?: Editors;
  readonly eventSource?: string;
  readonly snapshots?: SnapshotStore;
  /** A process that stays does the upkeep: it sweeps the vault, saves snapshots, and checks the log behind one. */
  readonly stays?: boolean;
}

/** What the editors and settings come to, before any store is touched. */
export function assemble(settings: DeskSettings): { editors: Editors; rules: Rules; views: View[] } {
  const editors = settings.editors ?? new Editors(BUILT_IN_EDITORS);
  return {
    editors,
    rules: editors.rules(CORE_COMMANDS, { ...DEFAULT_LIMITS, ...settings.limits }),
    views: [...CORE_VIEWS, ...editors.all.flatMap((editor) => editor.projections ?? [])],
  };
}

/** The one place where the parts are put together. Closing the desk closes the stores. */
export async function openDesk(stores: Stores, settings: DeskSettings = {}): Promise<Desk> {
  const { log } = stores;
  const { editors, rules, views: projections } = assemble(settings);
  const { eventSource = DEFAULT_EVENT_SOURCE } = settings;
  const faults$ = new Subject<unknown>();
  const onFault = (fault: unknown): void => faults$.next(fault);
  const snapshots =
    settings.snapshots &&
    new Snapshots({ ...stores, snapshots: settings.snapshots }, editors.fingerprint, onFault);
  const snapshot = await snapshots?.load();
  const replica = new Replica(stores, rules, snapshot);
  // The views start before there is an eraser to ask.
  let mayRemember = (): boolean => false;
  const vault = {
    ...withFreshTexts(stores.vault, () => mayRemember()),
    records: guardedRecords(stores.vault.records, replica.site),
  };
  const writer = new Writer({ log, vault }, rules, replica);
  await replica.catchUpInFull();

  const views = new Views(projections, { stream: replica, store: stores.views, vault });
  await views.start();
  const remembering = rememberingVault(vault, () => mayRemember());
  const reading: Desk["reading"] = (
    caller,
    { position = replica.head.position, patienceMs = QUERY_PATIENCE_MS } = {},
  ) => ({
    site: replica.site,
    caller,
    kinds: rules.kinds,
    eventSource,
    vault: remembering,
    view: (name, query) => views.read(name, { position, patienceMs }, query),
  });
  const history = new HistoryReader(
    (caller) => reading(caller, { patienceMs: HISTORY_PATIENCE_MS }),
    editors.descriptorOf,
  );
  // A view that has failed shows in /views, and holds no job up.
  const letViewsReach = (position: number): Promise<void> =>
    views.reach({ position, patienceMs: QUERY_PATIENCE_MS }).catch(() => undefined);
  const tools = { rules, replica, writer, vault, history, letViewsReach };
  const jobs = new Jobs(tools);

  const scrubViews = (position: number): Promise<void> => {
    clearContentMemos();
    return views.scrub(position);
  };
  const eraser = new Eraser({ ...tools, scrubViews, onFault });
  mayRemember = () => eraser.isSettled;
  const stopFollowing = followOthers(stores, writer, replica);
  const closing = new AbortController();
  const { signal } = closing;
  const onDamage = (fault: unknown): void =>
    fault instanceof Unusable ? writer.stop(fault) : onFault(fault);
  const upkeep = settings.stays && [
    keepSweeping({ ...tools, limits: rules.limits, signal }, onFault),
    snapshots?.keepSaving(replica, signal),
    snapshot && checkChainSlowly(log, snapshot.head.position, signal).catch(onDamage),
  ];

  return {
    ...tools,
    log,
    editors,
    eventSource,
    jobs,
    views,
    eraser,
    faults$,
    reading,
    viewStore: stores.views,
    projections,
    preparing: (caller) => prepareContextOf(tools, { caller }),
    changes: new Changes(tools, jobs),
    verify: (anchor) => verifySite(stores, { rules, views: projections }, anchor, () => undefined),
    async close() {
      stopFollowing();
      closing.abort();
      await Promise.all(upkeep || []);
      await jobs.close();
      await writer.close();
      await eraser.reach(replica.head.position, QUERY_PATIENCE_MS);
      await views.close();
      await eraser.close();
      await snapshots?.saveIfDue(replica, { isLast: true });
      await stores.close();
    },
  };
}

/** Keeps the replica up with other processes. A store that is down shows in /health; this tries on. */
function followOthers({ log }: Stores, writer: Writer, replica: Replica): () => void {
  const stopWatching = log.watch(() => void writer.refresh().catch(() => undefined));
  let isLooking = false;
  const timer = setInterval(async () => {
    if (isLooking) return;
    isLooking = true;
    try {
      if (await replica.isBehindLog()) await writer.refresh();
    } catch (error) {
      if (error instanceof Unusable) writer.stop(error);
    }
    isLooking = false;
  }, LOOK_EVERY_MS);
  return () => {
    stopWatching();
    clearInterval(timer);
  };
}
