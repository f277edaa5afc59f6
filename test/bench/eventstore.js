// Reading the log through the event store's client. The doubles run in a process of their own.
import { fork } from "node:child_process";
import { once } from "node:events";
import { EventStoreDBClient } from "@eventstore/db-client";
import { EventStoreLog } from "../../dist/stores/eventstore/eventstore-log.js";
import { middleRound, ratio, timed } from "./rig.js";

const EVENTS = 20_000;
const PAGE = 2000;

export default async function eventstore() {
  const child = fork(new URL("./eventstore-doubles.js", import.meta.url), [EVENTS]);
  const [urls] = await once(child, "message");
  const logs = await Promise.all([urls.plain, urls.gzip].map((url) => EventStoreLog.open(url)));
  const [plain, gzip] = logs.map((log) => (after) => log.read(after, PAGE));
  const client = EventStoreDBClient.connectionString(urls.gzip);
  const offering = (after) =>
    client.readStream("sysop-desk", { fromRevision: BigInt(after), maxCount: PAGE }).toArray();
  try {
    return [
      {
        work: "Reading from a store that can gzip, against one that cannot",
        figure: await compare(plain, gzip),
      },
      { work: "The same with the bare client, which offers gzip", figure: await compare(plain, offering) },
    ];
  } finally {
    await Promise.all([client.dispose(), ...logs.map((log) => log.close())]);
    child.kill();
  }
}

/** Page by page in turn, and first by turns, so that a slow spell of the machine meets both. */
async function compare(...readers) {
  const { baseline, ours } = await middleRound(async () => {
    const times = [0, 0];
    for (let after = 0; after < EVENTS; after += PAGE) {
      for (const index of after % (2 * PAGE) ? [1, 0] : [0, 1]) {
        times[index] += await timed(async () => {
          if ((await readers[index](after)).length !== PAGE) throw new Error("A page came short.");
        });
      }
    }
    const [baseline, ours] = times.map((time) => ({ rate: (1000 * EVENTS) / time }));
    return { baseline, ours };
  });
  return ratio(ours.rate, baseline.rate, "events");
}
