import { join } from "node:path";
import Database from "better-sqlite3";
import { folder } from "../support/commands.js";
import { ratio, timed, viewsCaughtUp, withSite } from "./rig.js";

const CHANGES = 50;
const COMMANDS = 1000;
const SENDERS = 4;

/** Large changes against bare inserts of the very events that they made; then a rebuild from them. */
export default function bulk(stores) {
  return withSite(async (admin, _, data) => {
    const bodies = Array.from({ length: CHANGES }, (_, shelf) => {
      const items = Array.from({ length: COMMANDS - 1 }, (_, index) =>
        folder(`/Shelf ${shelf}/Folder ${index}`, {
          properties: { description: `Number ${index} on shelf ${shelf}` },
        }),
      );
      return JSON.stringify({ commands: [folder(`/Shelf ${shelf}`), ...items] });
    });
    const send = async () => {
      while (bodies.length > 0) await admin.ok("POST", "/changes", { body: bodies.pop() });
    };
    const writing = await timed(() => Promise.all(Array.from({ length: SENDERS }, send)));
    await viewsCaughtUp(admin);
    const rebuilding = await timed(async () => {
      await admin.ok("POST", "/views/rebuild");
      await viewsCaughtUp(admin);
    });

    const log = new Database(join(data, "log.db"), { readonly: true });
    const events = log.prepare("SELECT * FROM events").all();
    const rate = (time) => (events.length / time) * 1000;
    const inserting = await timed(() => insertAll(join(data, "insert.db"), events));
    const copying = await timed(() => copyAll(join(data, "copy.db"), log));
    log.close();
    return [
      {
        work: "Changes of 1,000 commands, against bare inserts",
        figure: ratio(rate(writing), rate(inserting), "events"),
      },
      {
        work: "Rebuilding all views, against one row an event",
        figure: ratio(rate(rebuilding), rate(copying), "events"),
      },
    ];
  }, stores);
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
