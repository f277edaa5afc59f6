import type { Response } from "express";

export function sendJson(
  response: Response,
  status: number,
  value: unknown,
  type = "application/json",
): void {
  const text = JSON.stringify(value);
  // Past `res.json`, which hashes every answer for an ETag that `no-store` makes useless.
  response.writeHead(status, {
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Length": Buffer.byteLength(text),
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(text);
}
