import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { beforeAll, expect, test, vi } from "vitest";
import { emptyStores } from "../support/backend.ts";
import { opened } from "../support/backends/opened.ts";
import { canProxy, startProxy } from "../support/backends/proxy.ts";
import { board, folder, link, move, post, remove, rename, restore, set } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { Session } from "../support/session.js";
import { PASSWORD, startSite } from "../support/site.ts";

const COMMANDS = 5000;
const CALLERS = 60;
const KILL_AT = 2500;
const CUT_EVERY = 700;

let stores;
const proxies = [];
let servers;

const on = (server, { token } = servers[0].admin) => new Session(server, token);
const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

beforeAll(async () => {
  stores = await emptyStores();
  const reached = { ...stores };
  for (const name of ["eventstore", "mongodb"]) {
    if (!canProxy(stores[name])) continue;
    proxies.push(await startProxy(stores[name]));
    reached[name] = proxies.at(-1).url;
  }
  servers = await Promise.all([1, 2, 3].map(() => startSite({ stores: reached })));
});

test("processes that start together on empty stores found one site, and each takes writes", async () => {
  for (const [n, server] of servers.entries()) await on(server).change(folder(`/From ${n}`));

  for (const server of servers) {
    await soon(async () => expect(await on(server).names("root")).toEqual(["From 0", "From 1", "From 2"]));
  }
});

test("a sign-in works on all at once, and a revoked right or a sign-out ends on all", async () => {
  await on(servers[0]).change(
    folder("/Private"),
    { type: "CreateAccount", login: "visitor", password: PASSWORD },
    { type: "Delegate", node: "/Private", account: "visitor", level: "sysop", private: true },
  );
  const visitor = await servers[1].signIn("visitor");
  const looks = () =>
    Promise.all(servers.map((server) => on(server, visitor).outcomeOfGet("/nodes", { path: "/Private" })));
  expect(await looks()).toEqual(["ok", "ok", "ok"]);

  await on(servers[2]).change({ type: "Revoke", node: "/Private", account: "visitor" });
  await soon(async () => expect(await looks()).toEqual(Array(3).fill("not-found")));

  await on(servers[0], visitor).ok("POST", "/logout");
  await soon(async () => expect(await looks()).toEqual(Array(3).fill("unauthenticated")));
});

/** Edits of a few folders under a few names, so that they keep getting in each other's way. */
function competingCommands(folders) {
  const node = fc.constantFrom(...folders);
  const name = fc.nat(40).map((n) => (n % 2 ? `name ${n >> 1}` : `NAME ${n >> 1}`));
  const command = fc.oneof(
    fc.record({ type: fc.constant("CreateNode"), kind: fc.constant("folder"), parent: node, name }),
    fc.tuple(node, name).map(([id, to]) => rename(id, to)),
    fc.tuple(node, node).map(([id, parent]) => move(id, parent)),
    node.map((id) => move(id, "/Arena")),
    fc.tuple(node, node).map(([id, parent]) => link(id, parent)),
    fc.tuple(node, fc.nat(15)).map(([id, word]) => set(id, { goWord: `word${word}` })),
    fc.tuple(node, fc.nat(9)).map(([id, roll]) => (roll === 5 ? remove(id) : restore(id))),
    name.map((text) => post("/Talk", text, text)),
  );
  return fc.sample(fc.noBias(command), { seed: 1995, numRuns: COMMANDS });
}

async function errorsOf(server) {
  await server.stop();
  return server
    .stderr()
    .split("\n")
    .filter((line) => !line.includes("a store is unavailable"));
}

/** As a careful client does: the same request under the same key, to the next process, until one answers. */
async function sendUntilAnswered(command, reason, first) {
  for (let turn = first; ; turn += 1) {
    const request = { json: { commands: [command], reason }, headers: { "Idempotency-Key": reason } };
    const answer = await on(servers[turn % 3])
      .send("POST", "/changes", request)
      .catch(() => undefined);
    if (answer?.status === 500) {
      throw new Error(`${JSON.stringify(command)} failed: ${await errorsOf(servers[turn % 3])}`);
    }
    if (answer && answer.status !== 503) return answer;
    if (turn > first) await setTimeout(20);
  }
}

test("of 5,000 competing commands, through a kill and cut connections, just the acknowledged are in the log, once", {
  timeout: 600_000,
}, async () => {
  const setUp = Array.from({ length: 40 }, (_, n) => folder(`/Arena/folder ${n}`));
  const { results, position: start } = await on(servers[0]).change(
    folder("/Arena"),
    board("/Talk"),
    ...setUp,
  );
  const commands = competingCommands(results.slice(2).map(({ id }) => id)).entries();
  const acknowledged = [];
  const refusals = new Set();

  const caller = async () => {
    for (const [n, command] of commands) {
      if (n === KILL_AT) await servers[1].stop("SIGKILL");
      if (n % CUT_EVERY === CUT_EVERY - 1) for (const proxy of proxies) proxy.cut();
      const { status, body } = await sendUntilAnswered(command, `command ${n}`, n);
      if (status !== 200) refusals.add(`${status} ${body.code}`);
      else if (body.change) acknowledged.push({ change: body.change, reason: `command ${n}` });
    }
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));

  const { log } = await opened(stores);
  const logged = (await log.read(start, 10 * COMMANDS)).map(({ body }) => JSON.parse(body));
  const changes = logged.filter(({ index }) => index === 0).map(({ change, reason }) => ({ change, reason }));
  expect(changes).toEqual(acknowledged.sort((a, b) => a.change - b.change));
  expect(changes.length).toBeGreaterThan(COMMANDS / 4);
  expect([...refusals]).toEqual(expect.arrayContaining(["409 name-taken", "409 go-word-taken", "409 cycle"]));
  expect([...refusals].filter((refusal) => !/^40[49] /.test(refusal))).toEqual([]);

  const head = await log.head();
  for (const survivor of [servers[0], servers[2]]) {
    await soon(async () => {
      const { items } = await on(survivor).get("/views");
      expect(items.filter(({ state, position }) => state !== "live" || position !== head)).toEqual([]);
    });
  }
  expect((await runSysop(stores, ["verify", "--json"])).json).toMatchObject({ ok: true, position: head });
});
