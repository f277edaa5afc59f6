import { expect, test } from "vitest";
import { describeStores } from "../../stores/store-names.ts";
import { withDatabase, withStream } from "../support/backends/server-urls.js";

test("a refusal names the stream and the database, and no password", () => {
  const eventstore = "esdb://me:hunter2@events:2113?tlsCAFile=/ca.crt&stream=second";
  const mongodb = "mongodb://me:hunter2@one,two:1?tlsCertificateKeyFilePassword=hunter2&tlsCAFile=/ca.crt";

  expect(describeStores({ data: "unused", eventstore, mongodb })).toBe(
    'the log in the stream "second" at events:2113 and the vault in the database "sysop_vault" at one,two:1',
  );
});

test("a test's site never gets the stream or the database that an operator's URL names", () => {
  const eventstore = withStream("esdb://events?tls=false&stream=live", "mine");
  const mongodb = withDatabase("mongodb://me:secret@db/live?replicaSet=rs0", "mine");

  expect(describeStores({ data: "unused", eventstore, mongodb })).toMatch(/stream "mine".*"mine_vault"/);
  expect(mongodb).toBe("mongodb://me:secret@db/mine?replicaSet=rs0&authSource=live");
  expect([withStream("esdb://events", "mine"), withDatabase("mongodb://db", "mine")]).toEqual([
    "esdb://events?stream=mine",
    "mongodb://db/mine",
  ]);
});
