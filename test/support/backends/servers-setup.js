import { randomBytes } from "node:crypto";

/** The servers that the environment names. A store without one is embedded. */
export function namedServers() {
  const { SYSOP_TEST_EVENTSTORE_URL: eventstore, SYSOP_TEST_MONGODB_URL: mongodb } = process.env;
  return { ...(eventstore && { eventstore }), ...(mongodb && { mongodb }) };
}

/** The servers may hold other data, so the run keeps to names of its own, and drops only those databases. */
export default function setUp(project) {
  const servers = namedServers();
  const prefix = `sysop_test_${randomBytes(3).toString("hex")}_`;
  project.provide("servers", { ...servers, prefix });
  return () => servers.mongodb && dropDatabases(servers.mongodb, prefix);
}

async function dropDatabases(url, prefix) {
  const { MongoClient } = await import("mongodb");
  const client = new MongoClient(url);
  try {
    const { databases } = await client.db().admin().listDatabases({ nameOnly: true });
    for (const { name } of databases) if (name.startsWith(prefix)) await client.db(name).dropDatabase();
  } finally {
    await client.close();
  }
}
