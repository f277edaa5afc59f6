import { startMongod } from "./mongod.js";

/** One mongod for the whole run. Each site gets databases of its own in it. */
export default async function setUp(project) {
  const { url, stop } = await startMongod();
  project.provide("servers", { mongodb: url });
  return stop;
}
