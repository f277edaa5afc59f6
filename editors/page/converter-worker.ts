import { parentPort } from "node:worker_threads";
import { convertMarkdown } from "./markdown.ts";

parentPort?.on("message", (source: string) => parentPort?.postMessage(convertMarkdown(source)));
