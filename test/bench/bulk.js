import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { folder } from "../support/commands.js";
import { middleRound, ratio, timed, viewsCaughtUp, withSite } from "./rig.js";

const CHANGES = 50;
const COMMANDS = 1000;
const SENDERS = 4;

/** Large changes against bare inserts of the very events that they made; then rebuilds from them all. */
export default function bulk(stores) {
  return withSite(async (admin, _, data) => {
    const log = new Database(join(data, "log.db"), { readonly: true });
    const head = () => log.prepare("SELECT max(position) FROM events").pluck().get();
    const scratch = () => join(mkdtempSync(join(data, "baseline-")), "baseline.db");

    let shelves = 0;
    const writing = await middleRound(async () => {
      const bodies = Array.from({ length: CHANGES }, () => shelf(shelves++));
      const send = async () => {
        while (bodies.length > 0) await admin.ok("POST", "/changes", { body: bodies.pop() });
      };
      const start = head();
      const time = await timed(() => Promise.all(Array.from({ length: SENDERS }, send)));
      await viewsCaughtUp(admin);
      const events = log.prepare("SELECT * FROM events WHERE position > ?").all(start);
      return rates(events.length, time, await timed(() => insertAll(scratch(), events)));
    });

    const rebuilding = await middleRound(async () => {
      const time = await timed(async () => {
        await admin.ok("POST", "/views/rebuild");
        await viewsCaughtUp(admin);
      });
      return rates(head(), time, await timed(() => copyAll(scratch(), log)));
    });
    log.close();

    const figureOf = ({ ours, baseline }) => ratio(ours.rate, baseline.rate, "events");
    return [
      { work: "Changes of 1,000 commands, against bare inserts", figure: figureOf(writing) },
      { work: "Rebuilding all views, against one row an event", figure: figureOf(rebuilding) },
    ];
  }, stores);
}

function shelf(number) {
  const items = Array.from({ length: COMMANDS - 1 }, (_, index) =>
    folder(`/Shelf ${number}/Folder ${index}`, {
      properties: { description: `Number ${index} on shelf ${number}` },
    }),
  );
  return JSON.stringify({ commands: [folder(`/Shelf ${number}`), ...items] });
}

function rates(events, ourTime, baselineTime) {
  return { ours: { rate: (events / ourTime) * 1000 }, baseline: { rate: (events / baselineTime) * 1000 } };
}

function open(file, synchronous, table) {
  const db = new Database(file);
  db.pragma("journal_mode = WAL");
  db.pragma(`synchronous = ${synchronous}`);
  return db.exec(table);
}

function insertAll(file, events) {
  const db = open(file, "FULL", "CREATE TABLE events (position INTEGER PRIMARY KEY, type, body, hash)");
  const insert = db.prepare("INSERT INTO events VALUES (?, ?, ?, ?)");
  const append = db.transaction((some) => {
    for (const { position, type, body, hash } of some) insert.run(position, type, body, hash);
  });
  for (let start = 0; start < events.length; start += COMMANDS) append(events.slice(start, start + COMMANDS));
  db.close();
}

function copyAll(file, log) {
  const db = open(file, "NORMAL", "CREATE TABLE rows (key INTEGER PRIMARY KEY, row)");
  const insert = db.prepare("INSERT INTO rows VALUES (?, ?)");
  const write = db.transaction((some) => {
    for (const { position, body } of some) insert.run(position, JSON.stringify(JSON.parse(body).event));
  });
  const read = log.prepare("SELECT * FROM events WHERE position > ? ORDER BY position LIMIT 2000");
  for (let some = read.all(0); some.length > 0; some = read.all(some.at(-1).position)) write(some);
  db.close();
}
