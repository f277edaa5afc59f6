import express, { type RequestHandler, type Router } from "express";
import { builtFolder } from "./http/built-folder.ts";

/** Where the build puts the web editor. */
const FOLDER = builtFolder("web");
/** The editor's assets once more, under the same names. */
const GZIPPED = builtFolder("web-gzip");
/** An asset's name holds its hash. */
const FOR_GOOD = { immutable: true, maxAge: "1y" };

/** The editor is one page, which answers at every address that nothing else has claimed. */
export function webEditor(): Router {
  const router = express.Router();
  router.use("/assets", gzippedAssets(), express.static(builtFolder("web/assets"), FOR_GOOD));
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
