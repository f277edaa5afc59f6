import express, { type Router } from "express";
import { notFound, orThrow } from "../../domain/refusal.ts";
import { goWordHolder } from "../../domain/tree/walk.ts";
import { nodesById } from "../../projections/catalog.ts";
import type { Desk } from "../desk.ts";
import { identify } from "../http/serve-route.ts";
import type { Services } from "../services.ts";
import { urlOf } from "./addresses.ts";

export function publicSite(desk: Desk, services: Services): Router {
  const router = express.Router();
  router.get("/go/:word", async (request, response) => {
    const reading = desk.reading(await identify(services, request, "public"));
    const [node] = await nodesById(reading, [goWordHolder(reading.site, request.params.word)?.id ?? ""]);
    response.set("Cache-Control", "no-store").redirect(urlOf(orThrow(node ?? notFound("node"))));
  });
  return router;
}
