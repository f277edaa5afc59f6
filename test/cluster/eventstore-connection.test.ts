import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { EventStoreDBClient } from "@eventstore/db-client";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { embeddedStores } from "../support/backend.ts";
import { STREAM, startNode } from "../support/backends/eventstore-site.ts";
import { changeAfter, opened } from "../support/backends/opened.ts";
import { scratchFolder } from "../support/scratch.ts";

const logAt = async (eventstore) => (await opened({ ...embeddedStores(), eventstore })).log;
const hostsOf = (nodes) => nodes.map(({ port }) => `127.0.0.1:${port}`).join(",");

async function startCluster(settings) {
  const leader = await startNode(settings);
  return [
    leader,
    await startNode({ ...settings, joins: leader }),
    await startNode({ ...settings, joins: leader }),
  ];
}

test("a server that compresses for the client as it comes is offered no gzip, after a reconnection too", async () => {
  const node = await startNode();
  const log = await logAt(node.url);
  await log.append(changeAfter(0, 10));
  node.faults.read.push("cut");

  expect(await log.read(0, 10)).toEqual(changeAfter(0, 10));

  expect(node.compressedMessages).toBe(0);
  await EventStoreDBClient.connectionString(node.url).readStream(STREAM).toArray();
  expect(node.compressedMessages).toBe(10);
});

describe.concurrent("when the leader freezes and another is elected", () => {
  async function frozen() {
    const [leader, next, third] = await startCluster();
    const log = await logAt(`esdb://${hostsOf([leader, next, third])}?tls=false`);
    const stop = log.watch(() => undefined);
    await log.append(changeAfter(0, 1));
    await vi.waitFor(() => expect(leader.subscribers).toBe(1), 30_000);
    leader.isFrozen = true;
    leader.cluster.leader = next;
    return { log, next, stop };
  }

  test("an append that runs out of time is sent again to the new leader", async () => {
    const { log, next, stop } = await frozen();

    expect(await log.append(changeAfter(1, 2)).finally(stop)).toBe("appended");

    expect(next.appends).toHaveLength(1);
  });

  test("a read that runs out of time sends the next call, and the subscription, to the new leader", async () => {
    const { log, next, stop } = await frozen();

    await expect(log.head()).rejects.toThrow("it does not answer");

    expect(await log.head()).toBe(1);
    await vi.waitFor(() => expect(next.subscribers).toBe(1), 30_000).finally(stop);
  });
});

describe("with certificates from a private authority", () => {
  const folder = scratchFolder();
  let nodes;
  const urlOf = (hosts, options = "") => `esdb://admin:hunter2@${hosts}?maxDiscoverAttempts=1${options}`;
  const refusalOf = (url) => logAt(url).then(() => "opened", String);

  beforeAll(async () => {
    const issue = (name, more = "") => {
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
      const words = `req -x509 ${key} -subj /CN=${name} -out ${name}.crt ${more}`.trim().split(" ");
      execFileSync("openssl", words, { cwd: folder, stdio: "pipe" });
    };
    issue("ca");
    issue("other");
    issue("node", "-CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1");
    const [key, certificate] = ["node.key", "node.crt"].map((name) => readFileSync(join(folder, name)));
    nodes = await startCluster({ tls: { key, certificate } });
  });

  test.each([1, 3])("a URL of %i nodes is told to name tlsCAFile, and then works", async (count) => {
    const hosts = hostsOf(nodes.slice(0, count));

    const refusal = await refusalOf(urlOf(hosts));

    expect(refusal).toContain("name its certificate with tlsCAFile=");
    expect(refusal).not.toMatch(/tls=false|hunter2/);
    expect(await refusalOf(urlOf(hosts, `&tlsCAFile=${join(folder, "ca.crt")}`))).toBe("opened");
  });

  test("the wrong authority, a wrong name, and tls=false given or missing are each told apart", async () => {
    const [hosts, ca] = [hostsOf(nodes), `&tlsCAFile=${join(folder, "ca.crt")}`];

    expect(await refusalOf(urlOf(hosts, `&tlsCAFile=${join(folder, "other.crt")}`))).toContain(
      "is not from the authority that tlsCAFile names",
    );
    expect(await refusalOf(urlOf(`localhost:${nodes[0].port}`, ca))).toContain("does not match certificate");
    expect(await refusalOf(urlOf(hosts, "&tls=false"))).toContain("take tls=false out");
    expect(await refusalOf(urlOf(hostsOf([await startNode()])))).toContain(
      "has tls=false if the server has no TLS",
    );
  });
});
