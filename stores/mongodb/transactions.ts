import { setTimeout } from "node:timers/promises";
import { type ClientSession, type Document, type MongoClient, MongoServerError } from "mongodb";

const PATIENCE_MS = 20_000;
/** A transaction that is in the way, and has done nothing for this long, is taken to have lost its process. */
const STALLED_MS = 1500;

/**
 * Runs `work` in a transaction, and again while another is in its way. The driver's `withTransaction`
 * would also go on for two minutes against a server that is down.
 */
export async function transact<T>(
  client: MongoClient,
  work: (session: ClientSession) => Promise<T>,
): Promise<T> {
  const begun = Date.now();
  let idle = new Map<string, Document>();
  let lookAt = begun + STALLED_MS / 4;
  for (let pause = 4; ; pause = Math.min(pause * 2, 100)) {
    try {
      return await attempt(client, work);
    } catch (error) {
      const mayPass = error instanceof MongoServerError && error.hasErrorLabel("TransientTransactionError");
      if (!mayPass || Date.now() - begun > PATIENCE_MS) throw error;
    }
    if (Date.now() >= lookAt) {
      idle = await abortStalled(client, idle);
      lookAt = Date.now() + STALLED_MS;
    }
    await setTimeout(pause);
  }
}

function attempt<T>(client: MongoClient, work: (session: ClientSession) => Promise<T>): Promise<T> {
  // Ending the session aborts what was not committed.
  return client.withSession(async (session) => {
    session.startTransaction();
    const result = await work(session);
    await session.commitTransaction();
    return result;
  });
}

/**
 * The server keeps a dead process's transaction open for a minute, and its locks with it. So those of
 * this site's that have not moved since the last look are aborted. If the owner lives, it tries again.
 */
async function abortStalled(
  client: MongoClient,
  earlier: ReadonlyMap<string, Document>,
): Promise<Map<string, Document>> {
  const admin = client.db("admin");
  const sessions = await admin
    .aggregate([
      { $currentOp: { allUsers: false, idleSessions: true } },
      { $match: { type: "idleSession", appName: client.options.appName, transaction: { $exists: true } } },
    ])
    .toArray();
  const idle = new Map<string, Document>(
    sessions.map(({ lsid: { id }, transaction: { parameters, timeActiveMicros } }) => [
      `${id} ${parameters.txnNumber} ${timeActiveMicros}`,
      { id },
    ]),
  );
  const stalled = [...idle].filter(([progress]) => earlier.has(progress)).map(([, session]) => session);
  if (stalled.length > 0) await admin.command({ killSessions: stalled });
  return idle;
}
