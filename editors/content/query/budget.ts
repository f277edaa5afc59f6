import { type Limits, pastLimit } from "../../../domain/limits.ts";
import { Refused } from "../../../domain/refusal.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";

const TURN_MS = 10;
const ADVICE = "Narrow it by a type, a path or a property's value";

/** What one query may still spend. Past it, the query is refused, and never cut short in silence. */
export class Budget {
  readonly #limits: Limits;
  readonly #deadline: number;
  #rows = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#deadline = performance.now() + limits.queryMilliseconds;
  }

  /** Only for what the caller may open, so that a refusal tells nothing of hidden nodes. */
  countRow(): void {
    this.#rows += 1;
    if (this.#rows <= this.#limits.queryRows) return;
    throw new Refused(pastLimit(this.#limits, "queryRows", `The query looks at too many rows. ${ADVICE}`));
  }

  checkTime(): void {
    if (performance.now() <= this.#deadline) return;
    throw new Refused(pastLimit(this.#limits, "queryMilliseconds", `The query takes too long. ${ADVICE}`));
  }

  /** Awaited between rows, it lets the server's other work have its turn. */
  async pace(): Promise<void> {
    this.checkTime();
    await yieldIfBusy(TURN_MS);
  }
}
