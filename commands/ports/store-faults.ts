export type StoreName = "log" | "vault" | "views";

/** A store cannot be used just now. Trying again later may work. */
export class Unavailable extends Error {
  readonly store: StoreName;

  constructor(store: StoreName, cause: unknown) {
    super(`The ${store} store is unavailable: ${messageOf(cause)}`, { cause });
    this.store = store;
  }
}

/** The site must not start or go on. The message is one line that tells the operator what to do. */
export class Unusable extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}

export class DamagedLog extends Unusable {
  readonly position: number;

  constructor(position: number, problem: string) {
    super(`The log is damaged at position ${position}: ${problem}. Restore it from a backup.`);
    this.position = position;
  }
}
