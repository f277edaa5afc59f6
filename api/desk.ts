import type { Observable } from "rxjs";
import type { PrepareContext, Rules, SignedInCaller } from "../commands/decision.ts";
import type { Eraser } from "../commands/erasure/eraser.ts";
import type { Jobs } from "../commands/jobs/jobs.ts";
import type { EventLog } from "../commands/ports/event-log.ts";
import type { History } from "../commands/ports/history.ts";
import type { Vault } from "../commands/ports/vault.ts";
import type { Changes } from "../commands/writer/changes.ts";
import type { Replica } from "../commands/writer/replica.ts";
import type { Writer } from "../commands/writer/writer.ts";
import type { Caller } from "../domain/accounts.ts";
import type { Anchor } from "../domain/change.ts";
import type { Editors } from "../editors/loader/editors.ts";
import type { Reading } from "../projections/reading/reading.ts";
import type { View } from "../projections/runner/view.ts";
import type { ViewStore } from "../projections/runner/view-store.ts";
import type { Views, Wait } from "../projections/runner/views.ts";
import type { Verification } from "./verification.ts";

/** A running site, as the routes and the command line meet it. `cli/wiring/` puts it together. */
export interface Desk {
  readonly log: EventLog;
  readonly vault: Vault;
  readonly viewStore: ViewStore;
  readonly rules: Rules;
  /** The `source` of its CloudEvents. */
  readonly eventSource: string;
  readonly editors: Editors;
  readonly replica: Replica;
  readonly writer: Writer;
  readonly changes: Changes;
  readonly jobs: Jobs;
  readonly views: Views;
  readonly eraser: Eraser;
  readonly history: History;
  readonly projections: readonly View[];
  /** What a command's preparation draws on. */
  preparing(caller: SignedInCaller): PrepareContext;
  /** What went wrong in the background, where there is no caller to tell. */
  readonly faults$: Observable<unknown>;
  verify(anchor?: Anchor): Promise<Verification>;
  /** Queries made through it see all that this process knows at the time of the call. */
  reading(caller: Caller, wait?: Partial<Wait>): Reading;
  close(): Promise<void>;
}
