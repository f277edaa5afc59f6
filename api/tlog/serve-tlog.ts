import express, { type Router } from "express";
import { notFound, orThrow, Refused, refuse } from "../../domain/refusal.ts";
import { ROOT } from "../../domain/tree/node.ts";
import type { Desk } from "../desk.ts";
import { identify } from "../http/serve-route.ts";
import type { Services } from "../services.ts";
import { parseTilePath, widthOf } from "./merkle.ts";

const NOT_PUBLIC = refuse(
  "unauthenticated",
  "This site shows its signed log only to those who are signed in. An administrator can set publicProof on the root.",
);

/** It tells nothing but how many events there are, which every member knows. Guests learn that only if the site says so. */
export function serveTlog({ replica }: Desk, services: Services): Router {
  const { signedLog } = services;
  return express
    .Router()
    .use(async (request, response, next) => {
      const isPublic = replica.site.nodes.get(ROOT)?.properties.publicProof === true;
      if (!isPublic && (await identify(services, request, "member")).account === null)
        throw new Refused(NOT_PUBLIC);
      // After a restore, the same address has other hashes.
      response.set({ "Cache-Control": "private, no-cache", "Access-Control-Allow-Origin": "*" });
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
          ? (await signedLog.tree.leaves(index, present)).entries.map(withLength)
          : await signedLog.tree.tilesOf(head)(level, index);
      response.type("application/octet-stream").send(Buffer.concat(items.slice(0, width)));
    })
    .use(() => {
      throw new Refused(notFound("route"));
    });
}

function withLength(entry: Buffer): Buffer {
  return Buffer.concat([Buffer.of(0, entry.length), entry]);
}
