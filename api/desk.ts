import type { Rules } from "../commands/decision.ts";
import type { Jobs } from "../commands/jobs/jobs.ts";
import type { EventLog } from "../commands/ports/event-log.ts";
import type { Vault } from "../commands/ports/vault.ts";
import type { Changes } from "../commands/writer/changes.ts";
import type { Replica } from "../commands/writer/replica.ts";
import type { Writer } from "../commands/writer/writer.ts";
import type { Caller } from "../domain/accounts.ts";
import type { Editors } from "../editors/loader/editors.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { ViewStore } from "../projections/runner/view-store.ts";
import type { Views, Wait } from "../projections/runner/views.ts";

/** A running site, as the routes and the command line meet it. `cli/wiring/` puts it together. */
export interface Desk {
  readonly log: EventLog;
  readonly vault: Vault;
  readonly viewStore: ViewStore;
  readonly rules: Rules;
  readonly editors: Editors;
  readonly replica: Replica;
  readonly writer: Writer;
  readonly changes: Changes;
  readonly jobs: Jobs;
  readonly views: Views;
  /** Queries made through it see all that this process knows at the time of the call. */
  reading(caller: Caller, wait?: Partial<Wait>): Reading;
  close(): Promise<void>;
}
