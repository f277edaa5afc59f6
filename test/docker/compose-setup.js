import { fileURLToPath } from "node:url";
import { DockerComposeEnvironment, Wait } from "testcontainers";
import { ADMIN_PASSWORD } from "../support/process.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Brings up compose.yaml for the whole run. Each site gets a stream and databases of its own in it. */
export default async function setUp(project) {
  const stack = await new DockerComposeEnvironment(ROOT, ["compose.yaml", "test/docker/published-ports.yaml"])
    .withBuild()
    .withEnvironment({ SYSOP_ADMIN_PASSWORD: ADMIN_PASSWORD, SYSOP_PORT: "0" })
    .withDefaultWaitStrategy(Wait.forHealthCheck())
    .withStartupTimeout(300_000)
    .up();
  const at = (service, port) => `127.0.0.1:${stack.getContainer(`${service}-1`).getMappedPort(port)}`;

  project.provide("servers", {
    eventstore: `esdb://${at("eventstore", 2113)}?tls=false`,
    mongodb: `mongodb://${at("mongo", 27017)}/?directConnection=true`,
    sysop: `http://${at("sysop", 8080)}`,
  });
  return () => stack.down({ timeout: 30_000 });
}
