import { defineConfig } from "vitest/config";
import { findMongod } from "./test/support/backends/mongod.js";
import { namedServers } from "./test/support/backends/servers-setup.js";

/** These run on every backend. All others run once. */
const EVERYWHERE = [
  "test/api/**/*.test.ts",
  "test/stores/**/*.test.ts",
  "test/erasure/{whose,former}-*.test.ts",
];
/** These run on any real servers, since they neither break them nor look inside. */
const ON_REAL_SERVERS = [...EVERYWHERE, "test/cluster/{same-answers,round-trip}.test.ts"];
/** These run from source, and start no process. The random and the large ones take too long to be among them. */
const QUICK = [
  "test/{domain,rules}/**/*.test.ts",
  "test/{commands,projections}/**/!(*random*|large-*).test.ts",
  "test/formats/{areas,csv,json,mbox}.test.ts",
];

function backend(name, settings) {
  // With servers, each read is a round trip and each write a transaction.
  const patience = name === "embedded" ? 120_000 : 360_000;
  return {
    test: {
      name,
      provide: { backend: name },
      setupFiles: "test/support/each-file.ts",
      // Each file imports anew, and these two come as hundreds of small modules.
      deps: { optimizer: { ssr: { enabled: true, include: ["typebox", "rxjs"] } } },
      testTimeout: patience,
      hookTimeout: patience,
      ...settings,
    },
  };
}

function absent(name, why) {
  return { test: { name, provide: { absent: why }, include: ["test/support/backends/absent.ts"] } };
}

const quick = backend("embedded", {
  name: "quick",
  include: QUICK,
  isolate: false,
  globalSetup: "test/support/bundle-threads.js",
  execArgv: ["--conditions=from-source"],
});

const embedded = backend("embedded", {
  include: ["test/**/*.test.ts"],
  exclude: [...QUICK, "test/cluster/**", "test/docker/**"],
});

const cluster = findMongod()
  ? backend("cluster", {
      include: [...EVERYWHERE, "test/cluster/**/*.test.ts"],
      globalSetup: "test/support/backends/cluster-setup.js",
    })
  : absent("cluster", {
      suite: "the suite on MongoDB and the event store's double",
      remedy: "Put mongod on the PATH, or name it in SYSOP_TEST_MONGOD.",
      isRequired: process.env.CI === "true",
    });

const servers =
  Object.keys(namedServers()).length > 0
    ? backend("servers", { include: ON_REAL_SERVERS, globalSetup: "test/support/backends/servers-setup.js" })
    : absent("servers", {
        suite: "the suite on servers of your own",
        remedy: "Name them in SYSOP_TEST_EVENTSTORE_URL, SYSOP_TEST_MONGODB_URL or both.",
      });

// It pulls and builds images, so it waits to be asked.
const docker =
  process.env.SYSOP_TEST_DOCKER === "1"
    ? backend("docker", {
        include: [...ON_REAL_SERVERS, "test/docker/**/*.test.ts"],
        globalSetup: "test/docker/compose-setup.js",
      })
    : absent("docker", {
        suite: "the suite on KurrentDB and MongoDB in Docker",
        remedy: "It needs a Docker engine with Compose, and SYSOP_TEST_DOCKER=1.",
      });

export default defineConfig({
  // A worker often waits for its server or browser, so three keep two cores busy. The quick tests never wait.
  test: { maxWorkers: 3, projects: [quick, embedded, cluster, servers, docker] },
});
