// Three processes on the server stores, many clients, and something that keeps breaking things.

import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { MongoClient } from "mongodb";
import { embeddedStores, startDouble } from "../../support/backend.ts";
import { startMongod, startReplicaSet } from "../../support/backends/mongod.js";
import { startProxy } from "../../support/backends/proxy.ts";
import { board, folder, post, remove, set } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { runSysop } from "../../support/process.js";
import { atEnd } from "../../support/scratch.ts";
import { startSite } from "../../support/site.ts";

const [PROCESSES, CLIENTS, ATTEMPTS, PATIENCE_MS] = [3, 12, 4, 4000];

/** A seeded source of whole numbers below a bound. */
function diceOf(seed) {
  let rolls = 0;
  return (bound) => createHash("sha256").update(`${seed} ${rolls++}`).digest().readUInt32BE() % bound;
}

/**
 * `node` are flags for the processes. It goes on until the time is up and each kind of trouble has had its turn. With
 * `failsOver`, MongoDB has three members. The driver then dials them by their own addresses, so no proxy can cut it off.
 */
export async function recordHistory({ seconds, seed, node = [], isCalm = false, failsOver = false }) {
  // The primary steps down, so it cannot be the one that other tests share.
  const mongod = await (failsOver ? startReplicaSet() : startMongod());
  atEnd(mongod.stop);
  const stores = { eventstore: (await startDouble()).url, mongodb: mongod.url.replace("/?", "/history?") };
  const members = [];
  for (let index = 0; index < PROCESSES; index += 1) {
    const ways = [await startProxy(stores.eventstore)];
    if (!failsOver) ways.push(await startProxy(stores.mongodb));
    const own = { ...embeddedStores(), eventstore: ways[0].url, mongodb: ways[1]?.url ?? stores.mongodb };
    members.push({ ways, site: await startSite({ stores: own, node }) });
  }
  const sessions = members.map(({ site }) => site.admin);
  const { position: start } = await sessions[0].change(
    board("/Board"),
    folder("/Register"),
    folder("/Names"),
  );

  const calls = [];
  let isOver = false;
  const clients = Array.from({ length: CLIENTS }, async (_, client) => {
    const roll = diceOf(`${seed} ${client}`);
    for (let number = 0; !isOver; number += 1) {
      calls.push(await call(sessions, `${client}.${number}`, roll));
      await setTimeout(roll(100));
    }
  });
  const until = performance.now() + seconds * 1000;
  const troubles = isCalm ? [() => undefined] : troublesOf(mongod.url, members[0].ways.length);
  const roll = diceOf(seed);
  try {
    for (let turn = 0; turn < troubles.length || performance.now() < until; turn += 1) {
      await setTimeout(500 + roll(1500));
      await troubles[turn < troubles.length ? turn : roll(troubles.length)](
        members[roll(PROCESSES)],
        200 + roll(2000),
      );
    }
    await setTimeout(2000);
  } finally {
    isOver = true;
    await Promise.all(clients);
  }

  // A change that must succeed puts the reader past all that was still under way.
  await eventually(() => sessions[0].outcome(set("/Names", { description: "The end" }))).toBe("ok");
  const log = new Map();
  for (const { change, id: position, data } of await sessions[0].events({ after: start, limit: 1000 })) {
    log.set(change, { id: data.to?.description ?? log.get(change)?.id, position: Number(position) });
  }
  for (const { site } of members) await site.stop();
  const verified = await runSysop({ ...embeddedStores(), ...stores }, ["verify", "--json"]);
  return {
    calls,
    log: [...log.values()].filter(({ id }) => id !== "The end"),
    findings: verified.json.findings,
  };
}

/** A post has no name to clash, so a double would show. The third command is refused about half the time. */
async function call(sessions, id, roll) {
  const name = `/Names/${roll(4)}`;
  const contested = [[], [folder(name)], [remove(name)]][roll(3)];
  const json = { commands: [post("/Board", id), set("/Register", { description: id }), ...contested] };
  const send = (method, path, options) =>
    sessions[roll(PROCESSES)]
      .send(method, path, { ...options, signal: AbortSignal.timeout(PATIENCE_MS) })
      .catch(() => ({ status: 599 }));

  const record = { id, start: performance.now(), outcome: "unknown" };
  for (let attempt = 0; attempt < ATTEMPTS; attempt += 1) {
    const { status, body } = await send("POST", "/changes", { json, headers: { "Idempotency-Key": id } });
    if (status === 500) throw new Error(`The call ${id} met a bug: ${JSON.stringify(body)}`);
    if (status > 500) {
      await setTimeout(200);
      continue;
    }
    record.end = performance.now();
    // An earlier attempt may still be on its way, in a process that is paused.
    if (status >= 400) return { ...record, outcome: attempt === 0 ? "refused" : "unknown" };

    const headers = { "Sysop-Position": String(body.position) };
    const [own, register] = [
      await send("GET", `/nodes/${body.results[0].id}`, { headers }),
      await send("GET", "/nodes?path=/Register", { headers }),
    ];
    const read = own.status < 500 &&
      register.status < 500 && { found: own.status === 200, latest: register.body.properties?.description };
    return { ...record, outcome: "acknowledged", position: body.position, read };
  }
  return record;
}

function troublesOf(mongodb, proxies) {
  return [
    ({ site }) => site.restart({ signal: "SIGKILL" }),
    async ({ site }, duration) => {
      process.kill(site.pid, "SIGSTOP");
      await setTimeout(duration + PATIENCE_MS);
      process.kill(site.pid, "SIGCONT");
    },
    ...Array.from({ length: proxies }, (_, store) => async ({ ways }, duration) => {
      ways[store].silence();
      await setTimeout(duration);
      ways[store].cut();
    }),
    async () => {
      const client = new MongoClient(mongodb);
      const admin = client.db("admin");
      await admin.command({ replSetStepDown: 2, secondaryCatchUpPeriodSecs: 0, force: true });
      await eventually(async () => (await admin.command({ hello: 1 })).isWritablePrimary).toBe(true);
      await client.close();
    },
  ];
}
