// Two doubles of the event store with the same events: one compresses when it is offered gzip, one never does.
import { randomBytes } from "node:crypto";
import { EventStoreDouble } from "../support/backends/eventstore-double.js";

const plain = await new EventStoreDouble({ compresses: false }).start();
const gzip = await new EventStoreDouble({ compresses: true }).start();
const hex = (bytes) => randomBytes(bytes).toString("hex");

for (let position = 1; position <= Number(process.argv[2]); position += 1) {
  const content = { subject: { id: hex(16), hash: hex(32) }, body: { id: hex(16), hash: hex(32) } };
  const event = { type: "NodeCreated", node: `2-1-${position}`, parent: "2-1-9", kind: "message", content };
  const stamp = { trail: ["2-1-9", "1-1-2", "3-1-1"], near: [2, 1], far: [] };
  const change = { change: String(position), index: 0, count: 1, at: new Date(), actor: "2" };
  const data = JSON.stringify({ v: 1, position, ...change, event, stamp });
  const metadata = JSON.stringify({ format: 1, hash: hex(32), last: true });
  for (const { streams } of [plain, gzip]) streams.add("sysop-desk", { type: event.type, data, metadata });
}
process.on("disconnect", () => process.exit());
process.send({ plain: plain.url, gzip: gzip.url });
