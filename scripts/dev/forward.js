import { request as send } from "node:http";
import { pipeline } from "node:stream";
import { fileURLToPath } from "node:url";
import { normalizePath } from "vite";

/** The API, the signed log and the public site. Every other address belongs to the editor, which Vite serves. */
const SERVER_PATHS =
  /^\/(api|tlog|moved|site|site-(assets|logo|theme\.css)|go|report|moderation|suggest|proposal|post|say|latest|follow|notifications|unsubscribe|members|sign-(in|on|out|up)|account|set-up|sitemap\.xml|robots\.txt)([/?]|$)/;
const RELOADER = normalizePath(`/@fs/${fileURLToPath(new URL("reload-site.js", import.meta.url))}`);
const RELOADER_TAG = `<script type="module" src="${encodeURI(RELOADER)}"></script>`;

export function isForServer(address) {
  return SERVER_PATHS.test(address);
}

/**
 * A Vite plug-in that passes the server's requests on to it. Unlike Vite's own proxy, it holds them
 * during a restart, and adds the script that reloads the public site's pages.
 */
export function forwardTo(server) {
  async function forward(request, response, next) {
    if (!isForServer(request.url)) return next();
    const address = await server.address();
    const fail = () => {
      if (response.headersSent) response.destroy();
      else response.writeHead(503).end("The server is not running. The terminal says why.");
    };
    if (!address) return fail();
    const { method, url: path, headers } = request;
    const onward = send(address, { method, path, headers, agent: false }, (answer) =>
      relay(answer, response),
    );
    request.pipe(onward.on("error", fail));
  }

  return { name: "forward", configureServer: (vite) => void vite.middlewares.use(forward) };
}

function relay(answer, response) {
  const { "content-length": _, ...unsized } = answer.headers;
  const isPage = /^text\/html/.test(unsized["content-type"]) && !answer.req.path.startsWith("/api/");
  response.writeHead(answer.statusCode, isPage ? unsized : answer.headers).flushHeaders();
  pipeline(isPage ? [answer, withReloader, response] : [answer, response], () => {});
}

async function* withReloader(page) {
  yield* page;
  yield RELOADER_TAG;
}
