import { parentPort, workerData } from "node:worker_threads";
import type { LogRecord } from "../../commands/ports/event-log.ts";
import { leavesOf } from "./entries.ts";
import { perfectHash } from "./merkle.ts";

parentPort?.on("message", (tile: readonly LogRecord[]) =>
  parentPort?.postMessage(perfectHash(leavesOf(tile, workerData).hashes).toString("hex")),
);
