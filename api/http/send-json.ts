import type { Response } from "express";
import { utf8Of } from "./utf8.ts";

export function sendJson(
  response: Response,
  status: number,
  value: unknown,
  type = "application/json",
): void {
  const text = JSON.stringify(value);
  // A long text is encoded once, not once for its length and again to be sent.
  const body = text.length > 4096 ? utf8Of(text) : text;
  // Past `res.json`, which hashes every answer for an ETag that `no-store` makes useless.
  response.writeHead(status, {
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Length": Buffer.byteLength(body),
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(body);
}
