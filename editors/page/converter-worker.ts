import { parentPort } from "node:worker_threads";
import type { Flavour } from "./markdown.ts";
import { convertMarkdown } from "./markdown.ts";

parentPort?.on("message", ([source, flavour]: [string, Flavour]) =>
  parentPort?.postMessage(convertMarkdown(source, flavour)),
);
