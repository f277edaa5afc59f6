import { sendContent } from "../api/http/send-content.ts";
import { own } from "../domain/json.ts";
import { invalid, notFound, Refused } from "../domain/refusal.ts";
import { locate } from "../domain/tree/locate.ts";
import { isNodeId, type Node } from "../domain/tree/node.ts";
import { openNode } from "../projections/reading/reading.ts";
import type { NodeResource } from "../projections/resources.ts";
import { SITE, stepsIn, urlOf, withQuery } from "./addresses.ts";
import { atomFeed } from "./documents/atom.ts";
import { JSON_LD, jsonLd } from "./documents/json-ld.ts";
import { shownFor } from "./find-node.ts";
import { sharedAmongGuests } from "./guest-pages.ts";
import { nodeAt } from "./old-addresses.ts";
import { nodePage } from "./pages/node-page.ts";
import { closedHome } from "./pages/notices.ts";
import { searchPage } from "./pages/search-page.ts";
import { shownForMessage } from "./threads.ts";
import type { Sealed } from "./visit.ts";
import { type Answer, parameter, seal, send, sendSealed, type Visit } from "./visit.ts";

const FORMATS: Readonly<Record<string, (visit: Visit, node: NodeResource) => Promise<Answer>>> = {
  html: nodePage,
  jsonld: jsonLd,
  atom: atomFeed,
};

/** The parameters that go along when an address is redirected. */
const CARRIED = ["format", "cursor", "page", "after", "file", "small", "proposal"];

/** Everything under /site/. A node has one address, and every other way to it redirects there. */
export async function serveNode(visit: Visit): Promise<void> {
  const { request, response, reading } = visit;
  const encoded = request.path.slice(SITE.length);
  const id = encoded === "" ? parameter(visit, "node") : undefined;
  const isHome = encoded === "" && id === undefined;
  const words = isHome ? parameter(visit, "q") : undefined;
  if (words !== undefined) return send(visit, await searchPage(visit, words));

  const steps = id === undefined ? stepsIn(encoded) : [{ id }];
  const last = steps.at(-1);
  const message = last && "id" in last ? await shownForMessage(reading, last.id) : undefined;
  const found = message ? undefined : id === undefined ? await nodeAt(reading, steps) : byId(visit, id);
  const node = message ?? (await shownFor(reading, found));
  if (!node && isHome && formatOf(visit) === "html") return send(visit, await closedHome(visit));
  if (!node) throw new Refused(notFound("page"));

  const file = parameter(visit, "file");
  if (!isSameAddress(urlOf(node), withQuery(request.path, { node: id }))) {
    const query = Object.fromEntries(CARRIED.map((name) => [name, parameter(visit, name)]));
    // A link and an id are addresses to keep. An old or differently spelt path is one to forget.
    // A thread can go back to the board that it came from, so its redirect must not be remembered either.
    return response.redirect(found?.target || id || message ? 302 : 301, urlOf(node, query));
  }
  if (file !== undefined) {
    return sendContent(visit, openNode(reading, node.id), file, {
      isSmall: parameter(visit, "small") !== undefined,
    });
  }
  const format = formatOf(visit);
  const present = own(FORMATS, format);
  if (!present) throw new Refused(invalid("format", `The formats are ${Object.keys(FORMATS).join(", ")}.`));
  const make = async (): Promise<Sealed> =>
    seal(visit, { ...(await present(visit, node)), level: node.level });
  sendSealed(visit, await (format === "html" ? sharedAmongGuests(visit, node, make) : make()));
}

export function formatOf({ request }: Pick<Visit, "request">): string {
  const { format } = request.query;
  if (format !== undefined) return String(format);
  const best = request.accepts("text/html", JSON_LD, "application/json");
  return best && best !== "text/html" ? "jsonld" : "html";
}

function byId({ reading }: Visit, id: string): Node | undefined {
  return isNodeId(id) ? locate(reading, id) : undefined;
}

/** Browsers and proxies differ in what they escape, and a redirect over that could go round for ever. */
function isSameAddress(ours: string, asked: string): boolean {
  return decodeURIComponent(ours) === decodeURIComponent(asked);
}
