import type { Desk } from "../../api/desk.ts";
import { CORE_COMMANDS } from "../../commands/core-commands.ts";
import type { Rules } from "../../commands/decision.ts";
import { Jobs } from "../../commands/jobs/jobs.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { Changes } from "../../commands/writer/changes.ts";
import { Replica } from "../../commands/writer/replica.ts";
import { Writer } from "../../commands/writer/writer.ts";
import { DEFAULT_LIMITS, type Limits } from "../../domain/limits.ts";
import { BUILT_IN_EDITORS } from "../../editors/loader/built-in.ts";
import { Editors } from "../../editors/loader/editors.ts";
import { CORE_VIEWS } from "../../projections/core-views.ts";
import type { View } from "../../projections/runner/view.ts";
import { QUERY_PATIENCE_MS, Views } from "../../projections/runner/views.ts";
import type { Stores } from "../../stores/open-stores.ts";

/** The store's own signal is the quick way to learn of others' changes. This is the sure way. */
const LOOK_EVERY_MS = 500;

export interface DeskSettings {
  readonly limits?: Partial<Limits>;
  readonly editors?: Editors;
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
  const { log, vault } = stores;
  const { editors, rules, views: projections } = assemble(settings);
  const replica = new Replica(stores, rules);
  const writer = new Writer(stores, rules, replica);
  await writer.refresh();

  const views = new Views(projections, { stream: replica, store: stores.views, vault });
  await views.start();
  const tools = { rules, replica, writer, vault };
  const jobs = new Jobs(tools);
  const stopFollowing = followOthers(stores, writer, replica);

  return {
    ...tools,
    log,
    editors,
    jobs,
    views,
    viewStore: stores.views,
    changes: new Changes(tools, jobs),
    reading(caller, { position = replica.head.position, patienceMs = QUERY_PATIENCE_MS } = {}) {
      const wait = { position, patienceMs };
      return {
        site: replica.site,
        caller,
        kinds: rules.kinds,
        vault,
        view: (name, query) => views.read(name, wait, query),
      };
    },
    async close() {
      stopFollowing();
      await jobs.close();
      await writer.close();
      await views.close();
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
