// The thread that writes to one SQLite file. Waiting for the disk, or for another process's lock,
// then holds up no request.

import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import Database from "better-sqlite3";
import { packRow } from "./row-packing.ts";

export interface ThreadSettings {
  readonly file: string;
  readonly pragmas: readonly string[];
  readonly busyMs: number;
}

export interface Step {
  readonly sql: string;
  /** It is run once with each list of values. Without any, it is a script. */
  readonly rows?: readonly (readonly unknown[])[];
  /** If it changes no row, nothing of the whole is written. With "more", its own row does not count: only what FTS5 writes for it. */
  readonly guard?: boolean | "more";
  /** For a script: the pages that it frees hold nothing that may ever be erased, so they are not overwritten. */
  readonly leavesTraces?: boolean;
}

export type Order = { readonly transaction: readonly Step[] } | "empty-journal" | "close";
export type Answer = boolean | { readonly code: string; readonly message: string };

const { file, pragmas, busyMs } = workerData as ThreadSettings;
const statements = new Map<string, Database.Statement>();
let connection: Database.Database | undefined;

function open(): Database.Database {
  const db = new Database(file, { timeout: busyMs, fileMustExist: true });
  for (const pragma of pragmas) db.pragma(pragma);
  return db.function("pack_row", (json) => packRow(json as string));
}

function run(db: Database.Database, { sql, rows, guard, leavesTraces }: Step): boolean {
  if (!rows) {
    statements.clear();
    if (leavesTraces) db.pragma("secure_delete = FAST");
    try {
      db.exec(sql);
    } finally {
      if (leavesTraces) db.pragma("secure_delete = ON");
    }
    return true;
  }
  const statement = statements.get(sql) ?? db.prepare(sql);
  statements.set(sql, statement);
  if (guard === "more") {
    const total = db.prepare("SELECT total_changes()").pluck();
    const before = total.get() as number;
    for (const values of rows) statement.run(values);
    return (total.get() as number) - before > rows.length;
  }
  return rows.every((values) => statement.run(values).changes > 0 || !guard);
}

function transact(db: Database.Database, steps: readonly Step[]): boolean {
  db.exec("BEGIN IMMEDIATE");
  try {
    const isWhole = steps.every((step) => run(db, step));
    if (isWhole) db.exec("COMMIT");
    return isWhole;
  } finally {
    if (db.inTransaction) db.exec("ROLLBACK");
  }
}

function emptyJournal(db: Database.Database): boolean {
  const [result] = db.pragma("wal_checkpoint(TRUNCATE)") as { busy: number }[];
  if (result?.busy) throw new Database.SqliteError("another process keeps it busy", "SQLITE_BUSY");
  return true;
}

function carryOut(order: Exclude<Order, "close">): Answer {
  try {
    connection ??= open();
    return order === "empty-journal" ? emptyJournal(connection) : transact(connection, order.transaction);
  } catch (error) {
    return { code: (error as { code?: string }).code ?? "", message: (error as Error).message };
  }
}

/** Transactions that have waited together share one commit, and so one wait for the disk. If any fails, each goes alone. */
function answersTo(orders: readonly Exclude<Order, "close">[]): Answer[] {
  const isGroup = orders.length > 1 && orders.every((order) => order !== "empty-journal");
  return isGroup && carryOut({ transaction: orders.flatMap(({ transaction }) => transaction) }) === true
    ? orders.map(() => true)
    : orders.map(carryOut);
}

const port = parentPort as MessagePort;
/** Where a commit does not wait for the disk, sharing it saves nothing, and would keep the first sender from its next work. */
const sharesCommits = pragmas.includes("synchronous = FULL");
const waiting = (): Order | undefined => (sharesCommits ? receiveMessageOnPort(port)?.message : undefined);

port.on("message", (first: Order) => {
  const orders = [first];
  for (let next = waiting(); next; next = waiting()) orders.push(next);
  port.postMessage(answersTo(orders.filter((order) => order !== "close")));
  if (!orders.includes("close")) return;

  connection?.close();
  port.close();
});
