import { setTimeout } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { Unavailable } from "../../commands/ports/store-faults.ts";
import { MongoDatabase } from "../../stores/mongodb/database.ts";
import { emptyStores } from "../support/backend.ts";
import { changeAfter, opened } from "../support/backends/opened.ts";
import { startProxy } from "../support/backends/proxy.ts";

const CUTS = 150;

test("wherever a connection is cut, a call ends: it succeeds or is unavailable", async () => {
  const settings = await emptyStores();
  const ways = [await startProxy(settings.eventstore), await startProxy(settings.mongodb)];
  const { log, vault, views } = await opened({ ...settings, eventstore: ways[0].url, mongodb: ways[1].url });
  const schema = { name: "things", version: 1, collections: { rows: { key: "number" } } };
  const rows = views.open(schema, (await views.create(schema)).number);
  const calls = [
    async () => log.append(changeAfter(await log.head(), 3)),
    () => log.read(0, 50),
    (id) => vault.put([{ info: { id, author: "1" }, bytes: Buffer.alloc(200_000) }]),
    (id) => vault.discard([id]),
    (key) => vault.records.swap({ shelf: "cuts", key, value: 1 }, undefined),
    (key) => vault.records.get("cuts", key),
    () => rows.find("rows", { limit: 1 }),
    async () => {
      const [{ checkpoint }] = await views.generations();
      const writes = new Map([["rows", new Map([[1, { key: 1, text: "x".repeat(200_000) }]])]]);
      await rows.commit(checkpoint.position, { position: checkpoint.position + 1, hash: "" }, writes);
    },
  ];
  const faults = new Set();
  let cuts = 0;

  const calling = calls.map(async (call) => {
    for (let n = 0; cuts < CUTS; n += 1) {
      await call(String(n)).catch((error) =>
        faults.add(error instanceof Unavailable ? "unavailable" : error.stack),
      );
    }
  });
  for (; cuts < CUTS; cuts += 1) {
    await setTimeout((cuts * 7) % 150);
    for (const way of ways) way.cut();
  }
  await Promise.all(calling);

  expect([...faults]).toEqual(["unavailable"]);
});

test("a socket's own error and a call that never ends are the store's fault too, but a bug is not", async () => {
  const { mongodb } = await emptyStores();
  const database = await MongoDatabase.open(mongodb, { store: "vault", suffix: "", format: 1 });
  const ended = Object.assign(new Error("This socket has been ended by the other party"), { code: "EPIPE" });
  const bug = new TypeError("undefined is not a function");

  await expect(database.run(() => Promise.reject(ended))).rejects.toBeInstanceOf(Unavailable);
  await expect(database.run(() => Promise.reject(bug))).rejects.toBe(bug);
  await database.close();

  vi.useFakeTimers();
  const endless = database.run(() => new Promise(() => undefined));
  vi.runAllTimers().useRealTimers();
  await expect(endless).rejects.toBeInstanceOf(Unavailable);
});
