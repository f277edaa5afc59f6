export type StoreName = "log" | "vault" | "views";

/** A store cannot be used just now. Trying again later may work. */
export class Unavailable extends Error {
  readonly store: StoreName;

  constructor(store: StoreName, cause: unknown) {
    super(`The ${store} store is unavailable: ${messageOf(cause)}`, { cause });
    this.store = store;
  }
}

/** The log's stream is set to hide events. All is well again if the setting is lifted in time. */
export class LosingEvents extends Unavailable {
  /** What the stream has, and how to lift it. It names neither the stream nor its server. */
  readonly problem: string;

  constructor(stream: string, problem: string) {
    super("log", problem);
    this.message = `The stream "${stream}" ${problem}`;
    this.problem = problem;
  }
}

/** The site must not start or go on. The message is one line that tells the operator what to do. */
export class Unusable extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}

export class DamagedLog extends Unusable {
  readonly position: number;
  readonly problem: string;

  constructor(position: number, problem: string, advice = "Restore it from a backup.") {
    super(`The log is damaged at position ${position}: ${problem}. ${advice}`);
    this.position = position;
    this.problem = problem;
  }
}

export class ForeignEvent extends DamagedLog {
  constructor(position: number) {
    const advice = position > 1 ? adviceToSave(position) : "Name another stream with stream= in the URL.";
    super(position, "the event is not Sysop Desk's own, so another program must have written it", advice);
  }
}

/** Give this advice only after checking the chain up to the damage. */
export function adviceToSave(position: number): string {
  return `All before it is sound. Save that with "sysop backup FILE --until ${position - 1}", and restore it into empty stores.`;
}
