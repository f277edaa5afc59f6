import express, { type Router } from "express";
import { notFound, orThrow, Refused } from "../../domain/refusal.ts";
import type { Services } from "../services.ts";
import { parseTilePath, widthOf } from "./merkle.ts";

/** Open to all, since it tells nothing but how many events there are. */
export function serveTlog({ signedLog }: Services): Router {
  return express
    .Router()
    .use((_, response, next) => {
      // After a restore, the same address has other hashes.
      response.set({ "Cache-Control": "no-cache", "Access-Control-Allow-Origin": "*" });
      next();
    })
    .get(
      "/key",
      async (_, response) => void response.type("text").send(`${(await signedLog.key()).verifierKey}\n`),
    )
    .get(
      "/checkpoint",
      async (_, response) => void response.type("text").send((await signedLog.covering()).note),
    )
    .get(/^\/tile\//, async (request, response) => {
      const { level, index, width } = orThrow(
        parseTilePath(request.path.slice("/tile/".length)) ?? notFound("tile"),
      );
      const head = await signedLog.covering();
      const present = widthOf(head.last.position, level === "entries" ? 0 : level, index);
      if (width > present) throw new Refused(notFound("tile"));
      const items =
        level === "entries"
          ? (await signedLog.leaves(index, present)).entries.map(withLength)
          : await signedLog.tilesOf(head)(level, index);
      response.type("application/octet-stream").send(Buffer.concat(items.slice(0, width)));
    })
    .use(() => {
      throw new Refused(notFound("route"));
    });
}

function withLength(entry: Buffer): Buffer {
  return Buffer.concat([Buffer.of(0, entry.length), entry]);
}
