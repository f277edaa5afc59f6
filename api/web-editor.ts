import { fileURLToPath } from "node:url";
import express, { type Router } from "express";

/** Where the build puts the web editor, seen from this module's place in `dist/`. */
const FOLDER = fileURLToPath(new URL("../web/", import.meta.url));

/** The editor is one page, which answers at every address that nothing else has claimed. */
export function webEditor(): Router {
  const router = express.Router();
  router.use("/assets", express.static(`${FOLDER}assets`, { immutable: true, maxAge: "1y" }));
  router.use(express.static(FOLDER, { index: false }));
  router.get(/^\/(?!assets\/|api\/)/, (_, response) => {
    response.set("Cache-Control", "no-cache").sendFile("index.html", { root: FOLDER });
  });
  return router;
}
