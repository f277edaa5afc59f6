// Runs a real mongod on loopback, in a folder that goes when it stops.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { scratchRoot } from "../scratch-root.js";

/** The program that SYSOP_TEST_MONGOD names, or else the one on the PATH, if there is one. */
export function findMongod() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "mongod"));
  return process.env.SYSOP_TEST_MONGOD || onPath.find((path) => existsSync(path));
}

/** `replicaSet` is "initiated", "uninitiated", or `false` for a standalone server. */
export async function startMongod({ replicaSet = "initiated", cacheGB = 0.5 } = {}) {
  const folder = mkdtempSync(join(scratchRoot(), "sysop-mongod-"));
  const port = await freePort();
  const child = spawn(findMongod(), [
    ...["--dbpath", folder, "--bind_ip", "127.0.0.1", "--port", String(port), "--nounixsocket", "--quiet"],
    ...[
      "--wiredTigerCacheSizeGB",
      String(cacheGB),
      "--setParameter",
      "diagnosticDataCollectionEnabled=false",
    ],
    ...(replicaSet ? ["--replSet", "rs0", "--oplogSize", "128"] : []),
  ]);
  const exited = once(child, "close");
  const stop = async () => {
    child.kill("SIGKILL");
    await exited.catch(() => undefined);
    rmSync(folder, { recursive: true, force: true });
  };

  const url = `mongodb://127.0.0.1:${port}/?directConnection=true`;
  try {
    await listening(child, exited);
    if (replicaSet === "initiated") await initiate(url, [`127.0.0.1:${port}`]);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, stop };
}

/** Three members, so that a primary that steps down is followed by another. The URL has the driver find the primary. */
export async function startReplicaSet() {
  const members = [];
  const stop = () => Promise.all(members.map((member) => member.stop()));
  try {
    while (members.length < 3) members.push(await startMongod({ replicaSet: "uninitiated" }));
    const hosts = members.map(({ url }) => new URL(url).host);
    await initiate(members[0].url, hosts);
    return { url: `mongodb://${hosts}/?replicaSet=rs0`, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function listening(child, exited) {
  let lines = [];
  return new Promise((resolve, reject) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      lines = [...lines.slice(-9), line];
      if (line.includes("Waiting for connections")) resolve();
    });
    exited.then(([code]) => reject(new Error(`mongod ended with ${code}:\n${lines.join("\n")}`)), reject);
  });
}

async function initiate(url, hosts) {
  const { MongoClient } = await import("mongodb");
  const client = new MongoClient(url);
  try {
    const admin = client.db("admin");
    await admin.command({
      replSetInitiate: { _id: "rs0", members: hosts.map((host, _id) => ({ _id, host })) },
    });
    while (
      !(await admin
        .command({ hello: 1 })
        .then(({ isWritablePrimary, secondary, primary }) => isWritablePrimary || (secondary && primary)))
    )
      await setTimeout(50);
  } finally {
    await client.close();
  }
}
