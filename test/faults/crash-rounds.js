// Kills a server at random moments under load. The soak script and a test both run this.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { folder, page } from "../support/commands.js";
import { ADMIN_PASSWORD, runSysop, serve } from "../support/process.js";
import { Session } from "../support/session.js";

const WRITERS = 8;
const MOST_CHANGES_A_ROUND = 400;

/** Three events and a piece of content, so that half of it would show. A message has no name to clash, so a double would show too. */
function changeNumber(number) {
  const commands = [
    folder(`/Load/${number}`),
    page(`/Load/${number}/Page`, { body: `Text ${number}` }),
    { type: "PostMessage", board: "/Board", subject: String(number), body: "" },
  ];
  return { json: { commands }, headers: { "Idempotency-Key": `change ${number}` } };
}

/** Throws unless every acknowledged change is there exactly once and whole, and verify is clean. */
export async function crashRounds(stores, { rounds, seed, onRound }) {
  let server = await serve(stores);
  try {
    const admin = await Session.signIn(server, "admin", ADMIN_PASSWORD);
    await admin.change(folder("/Load"), { ...folder("/Board"), kind: "board" });
    const acknowledged = new Map();
    let next = 0;

    for (const [round, delay] of fc.sample(fc.noBias(fc.nat(300)), { seed, numRuns: rounds }).entries()) {
      const [unanswered, last] = [[], next + MOST_CHANGES_A_ROUND];
      const send = async (number) =>
        acknowledged.set(number, await admin.ok("POST", "/changes", changeNumber(number)));
      await send(next++);
      const writers = Array.from({ length: WRITERS }, async () => {
        for (let number = next++; number < last; number = next++) {
          // A lost connection is a TypeError. Any answer but a success is a failure of the test.
          if (!(await send(number).catch((error) => assert(error instanceof TypeError, error)))) {
            return unanswered.push(number);
          }
        }
      });
      await setTimeout(delay);
      await server.stop("SIGKILL");
      await Promise.all(writers);
      server = await serve(stores);
      admin.server = server;
      // Half are sent again, as a client would. Of the rest, each must be there whole or not at all.
      for (const number of unanswered) if (number % 2 === 0) await send(number);
      onRound?.(round + 1, acknowledged.size);
    }

    const changes = new Map();
    for (const event of (await admin.events({ limit: 1000 })).slice(7)) {
      changes.set(event.change, [...(changes.get(event.change) ?? []), event]);
    }
    for (const events of changes.values()) {
      assert.deepEqual(
        events.map(({ data }) => data.kind),
        ["folder", "page", "message"],
      );
    }
    for (const [number, { change, results }] of acknowledged) {
      assert.deepEqual(
        changes.get(change)?.map(({ subject }) => ({ id: subject })),
        results,
      );
      assert.equal(changes.get(change)[0].data.name, String(number));
    }
    const [folders, messages] = [
      await admin.names("/Load", { limit: 1000 }),
      await admin.names("/Board", { limit: 1000 }),
    ];
    assert.deepEqual([messages, folders.length], [folders, changes.size]);
    assert.deepEqual((await runSysop(stores, ["verify", "--json"])).json.findings, []);
    return { acknowledged: acknowledged.size, stored: changes.size };
  } finally {
    await server.stop("SIGKILL");
  }
}
