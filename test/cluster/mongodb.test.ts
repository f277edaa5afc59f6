import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { GridFSBucket, MongoClient } from "mongodb";
import { describe, expect, test } from "vitest";
import { Lookups } from "../../stores/mongodb/lookups.ts";
import { databaseOf } from "../../stores/server-url.ts";
import { embeddedStores, emptyStores } from "../support/backend.ts";
import { freePort, startMongod } from "../support/backends/mongod.js";
import { opened } from "../support/backends/opened.ts";
import { startProxy } from "../support/backends/proxy.ts";
import { board, download, folder, post, room } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { atEnd } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

const schema = { name: "things", version: 1, collections: { rows: { key: "number" } } };

function databasesOf({ mongodb }, options) {
  const client = new MongoClient(mongodb, options);
  atEnd(() => client.close());
  const views = client.db();
  return { client, views, vault: client.db(`${views.databaseName}_vault`) };
}

test("another service can read the catalog, the boards, the rooms and the files", async () => {
  const site = await startSite();
  const bytes = randomBytes(2_500_000);
  const upload = await site.admin.ok("POST", "/content", { body: bytes });
  const games = await site.admin.make(folder("/Games", { properties: { description: "Play" } }));
  await site.admin.change(
    board("/Games/Chess"),
    room("/Games/Lobby"),
    download("/Rules"),
    post("/Games/Chess", "Hello"),
  );
  await site.admin.change({ type: "SetContent", node: "/Rules", content: upload.id });
  await Promise.all([site.admin.children("root"), site.admin.all("/boards"), site.admin.all("/rooms")]);
  const { views, vault } = databasesOf(site.stores);
  const live = async (view, name) => {
    const { _id } = await views
      .collection("generations")
      .findOne({ view, live: true }, { sort: { _id: -1 } });
    return views.collection(`${view}.${_id}.${name}`);
  };
  const names = async (found) => (await found.toArray()).map(({ name }) => name);
  const catalog = await live("catalog", "nodes");
  const children = () => catalog.find({ listedUnder: games }).sort({ order: 1 });

  expect(await names(catalog.find({ "properties.description": "Play" }))).toEqual(["Games"]);
  expect(await names(children())).toEqual(["Chess", "Lobby"]);
  expect(JSON.stringify((await children().explain()).queryPlanner.winningPlan)).toContain(
    "listedUnder_1_order_1",
  );
  expect(await (await live("boards", "tops")).countDocuments()).toBe(1);
  expect(await (await live("boards", "threads")).countDocuments({ messages: 1 })).toBe(1);
  expect(await names((await live("rooms", "rooms")).find())).toEqual(["Lobby"]);
  expect((await buffer(new GridFSBucket(vault).openDownloadStream(upload.id))).equals(bytes)).toBe(true);
});

test("an erased file and a dropped generation leave no documents behind", async () => {
  const settings = await emptyStores();
  const { vault, views } = await opened(settings);
  const databases = databasesOf(settings);
  await vault.putStream("file", [randomBytes(2_500_000)], () => ({ id: "file", author: "1" }));
  await views.create(schema);
  const { number } = await views.create(schema);

  await vault.erase(["file"]);
  await views.promote("things", number);

  expect(await databases.vault.collection("content").find().toArray()).toEqual([{ _id: "file" }]);
  expect(await databases.vault.collection("fs.chunks").countDocuments()).toBe(0);
  expect(await databases.vault.collection("fs.files").countDocuments()).toBe(0);
  const names = (await databases.views.listCollections().toArray()).map(({ name }) => name);
  expect(names.sort()).toEqual(["about", "generations", `things.${number}.rows`]);
});

test("a generation's number is not used again after the database is dropped", async () => {
  const settings = await emptyStores();
  const { views } = await opened(settings);
  const before = await views.create(schema);

  await databasesOf(settings).views.dropDatabase();

  expect((await views.create(schema)).number).toBeGreaterThan(before.number);
});

test("a transaction that a dead process left open does not hold up the view", async () => {
  const settings = await emptyStores();
  const { views } = await opened(settings);
  const { number } = await views.create(schema);
  const way = await startProxy(settings.mongodb);
  const appName = `sysop-desk ${databasesOf(settings).views.databaseName}`;
  const dying = databasesOf({ mongodb: way.url }, { appName, serverSelectionTimeoutMS: 3000 });
  const session = dying.client.startSession();
  session.startTransaction();
  await dying.views
    .collection("generations")
    .updateOne({ _id: number }, { $set: { position: 9 } }, { session });
  way.down();

  // The commit would give up long before the server ends that transaction by itself.
  expect(await views.open(schema, number).commit(0, { position: 1, hash: "h" }, new Map())).toBe(true);
  way.cut();
});

test("no aggregation has more than 50 stages, however many lookups come together", async () => {
  const stages = [];
  const aggregate = (pipeline) => ({ toArray: async () => stages.push(pipeline.length) && [] });
  const lookups = new Lookups({ aggregate, collectionName: "rows" });
  const query = [{ $match: {} }, { $sort: { _id: 1 } }, { $unset: "words" }];

  await Promise.all(Array.from({ length: 100 }, () => lookups.first(query)));

  expect(stages).toEqual([50, 50, 12]);
});

test.each([
  ["mongodb://host?tls=true&tlsCAFile=/etc/sysop/ca.crt", "sysop"],
  ["mongodb://me:secret@one:1,two:2?appName=a/b", "sysop"],
  ["mongodb://host/?tlsCAFile=/etc/sysop/ca.crt", "sysop"],
  ["mongodb://me:why%3Fnot@host/second?tlsCAFile=/etc/sysop/ca.crt", "second"],
  ["mongodb+srv://cluster.example/second", "second"],
])("the database of %s is %s", (url, name) => {
  expect(databaseOf(url)).toBe(name);
});

describe("at the start", () => {
  const refusal = async (mongodb) => {
    const { code, stderr } = await runSysop({ ...embeddedStores(), mongodb }, ["serve", "--port", "0"]);
    expect([code, stderr.split("\n").length, stderr.includes("hunter2")]).toEqual([1, 2, false]);
    return stderr;
  };

  test("a URL needs no slash before its options", async () => {
    const { url, stop } = await startMongod();
    const mongodb = `${url.replace("/?", "?")}&appName=/etc/sysop/ca.crt`;

    const stores = await opened({ ...embeddedStores(), mongodb });

    expect(await stores.views.generations().finally(() => stores.close().then(stop))).toEqual([]);
  });

  test.each([
    [false, 'One member is enough: start mongod with "--replSet rs0", then run "rs.initiate()"'],
    ["uninitiated", 'One member is enough: run "rs.initiate()"'],
  ])("a server whose replica set is %s is refused, with the way to make one", async (replicaSet, advice) => {
    const { url, stop } = await startMongod({ replicaSet });

    expect(await refusal(url).finally(stop)).toContain(
      `is not a replica set, which transactions need. ${advice}`,
    );
  });

  test("a server that is not there, a wrong password and a bad URL each get one line, without the password", async () => {
    const { mongodb } = await emptyStores();
    const port = await freePort();

    expect(await refusal(`mongodb://me:hunter2@127.0.0.1:${port}/site`)).toContain(
      `Cannot use MongoDB at 127.0.0.1:${port}: connect ECONNREFUSED`,
    );
    expect(await refusal(mongodb.replace(/\/\/([^/]*@)?/, "//me:hunter2@"))).toContain(
      "Authentication failed. Check the URL",
    );
    expect(await refusal(`mongodb://me:hunter2@127.0.0.1:${port}/a.b?colour=red`)).toContain(
      "URL cannot be read",
    );
  });

  test.each(["views", "vault"])("a newer format of the %s is refused", async (store) => {
    const settings = await emptyStores();
    await databasesOf(settings)[store].collection("about").insertOne({ _id: "format", version: 2 });

    await expect(opened(settings)).rejects.toThrow(
      "has format 2, and this Sysop Desk reads up to 1. Upgrade it.",
    );
  });
});
