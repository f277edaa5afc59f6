import { fileURLToPath } from "node:url";
import express, { type RequestHandler, type Router } from "express";

/** Where the build puts the web editor, seen from this module's place in `dist/`. */
const FOLDER = fileURLToPath(new URL("../web/", import.meta.url));
/** The editor's assets once more, under the same names. */
const GZIPPED = fileURLToPath(new URL("../web-gzip/", import.meta.url));
/** An asset's name holds its hash. */
const FOR_GOOD = { immutable: true, maxAge: "1y" };

/** The editor is one page, which answers at every address that nothing else has claimed. */
export function webEditor(): Router {
  const router = express.Router();
  router.use("/assets", gzippedAssets(), express.static(`${FOLDER}assets`, FOR_GOOD));
  router.use(express.static(FOLDER, { index: false }));
  router.get(/^\/(?!assets\/|api\/)/, (_, response) => {
    response.set("Cache-Control", "no-cache").sendFile("index.html", { root: FOLDER });
  });
  return router;
}

function gzippedAssets(): RequestHandler {
  const serve = express.static(GZIPPED, {
    ...FOR_GOOD,
    setHeaders: (response) => response.setHeader("Content-Encoding", "gzip"),
  });
  return (request, response, next) => {
    response.vary("Accept-Encoding");
    if (request.acceptsEncodings("gzip")) serve(request, response, next);
    else next();
  };
}
