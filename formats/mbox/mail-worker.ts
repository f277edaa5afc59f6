import { parentPort, workerData } from "node:worker_threads";
import { type ParsedMail, parseMail } from "./parse-mail.ts";

parentPort?.on("message", async (messages: readonly Uint8Array[]) => {
  const parsed: ParsedMail[] = [];
  for (const message of messages) parsed.push(await parseMail(message, workerData));
  parentPort?.postMessage(parsed);
});
