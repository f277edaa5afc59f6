import MarkdownIt from "markdown-it";
import { isNodeEvent, nodeOf } from "../../domain/events.ts";
import { holds, maySee } from "../../domain/rights/access.ts";
import { opened } from "../../domain/tree/locate.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { childNamed, nodesOf, parentOf } from "../../domain/tree/walk.ts";
import { nodesById } from "../../projections/catalog.ts";
import type { HistoryRow } from "../../projections/history/history-row.ts";
import { TAG } from "../../projections/history/history-row.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import type { RowReader } from "../../projections/runner/view-store.ts";
import { markupOf } from "../rendering/html.ts";
import type { RenderContext } from "../rendering/renderer.ts";

/** Each costs a look into history. Those after these are left as they were written. */
const MOST_LINKS = 100;
const MOST_STEPS = 12;

/** The converter escapes all text, so these are its own tags. The parts are the opening, the path and the rest. */
const ADDRESS = /(<a href|<img src)="([^"?#:]+)([?#][^"]*)?"/g;

const { unescapeAll } = new MarkdownIt().utils;

/**
 * Points `[x](Rules)` and `![](photo.png)` at the nodes that they meant when the text was written, wherever those
 * and the page have gone since. A link to nothing that the reader may see stays as it is.
 */
export async function withLastingLinks(
  page: NodeResource,
  pieces: readonly string[],
  { reading, urlOf }: RenderContext,
): Promise<readonly string[]> {
  // The site itself redirects old addresses that begin at /site/, but a picture still needs its file.
  const wanted = pieces
    .flatMap((piece) => Array.from(piece.matchAll(ADDRESS)))
    .filter(
      ([, opening, path = ""]) =>
        !path.startsWith("/") || (opening === "<img src" && path.startsWith("/site/")),
    );
  const paths = [...new Set(wanted.map(([, , path = ""]) => path))].slice(0, MOST_LINKS);
  if (paths.length === 0) return pieces;

  const ids = await reading.view("history", async (rows) => {
    const { position, places } = await originOf(rows, openNode(reading, page.id));
    return Promise.all(
      paths.map(async (path) => {
        for (const place of path.startsWith("/") ? [ROOT] : places) {
          const node = await follow(reading, rows, place, namesIn(path), position);
          if (node) return node.id;
        }
        return "";
      }),
    );
  });
  const targets = await nodesById(reading, ids);
  return pieces.map((piece) =>
    piece.replace(ADDRESS, (whole, opening: string, path: string, rest = "") => {
      const target = targets[paths.indexOf(path)];
      if (!target) return whole;
      const url = markupOf(urlOf(target, opening === "<img src" ? { file: "body" } : undefined));
      const tail = opening === "<img src" ? "" : url.includes("?") ? rest.replace(/^\?/, "&amp;") : rest;
      return `${opening}="${url}${tail}"`;
    }),
  );
}

function namesIn(path: string): string[] {
  try {
    return unescapeAll(path)
      .replace(/^\/site\//, "")
      .split("/")
      .filter((name) => name !== "" && name !== ".")
      .map(decodeURIComponent);
  } catch {
    return [path];
  }
}

/** When the page's text was first stored, and where a name in it may be meant: beside the page, then and since, or under it. */
async function originOf(rows: RowReader, page: Node): Promise<{ position: number; places: NodeId[] }> {
  const [written] = await rows.find<HistoryRow>("events", {
    words: [{ text: TAG.content(page.content?.body?.id ?? "") }],
    limit: 1,
  });
  const position = written?.key ?? Number.MAX_SAFE_INTEGER;
  const words = [{ text: TAG.node(page.id) }, { text: TAG.type("NodeMoved") }];
  const moves = await rows.find<HistoryRow>("events", { words, above: position, limit: 3 });
  const left = moves.flatMap(({ logged: { event } }) =>
    isNodeEvent(event) && event.type === "NodeMoved" ? event.from.parent : [],
  );
  return { position, places: [...new Set([...left, page.parent ?? ROOT, page.id])] };
}

/** A name means the first node that has had it since the text was written. */
async function follow(
  reading: Reading,
  rows: RowReader,
  place: NodeId,
  names: readonly string[],
  since: number,
): Promise<Node | undefined> {
  const { site } = reading;
  let node = names.length > MOST_STEPS ? undefined : site.nodes.get(place);
  for (const name of names) {
    // Going through a hidden place would confirm a guess at the names in it.
    if (!node || (node.id !== ROOT && !holds(reading, "observer", node))) return undefined;
    node = name === ".." ? parentOf(site, node) : await holderSince(reading, rows, node.id, name, since);
    node &&= opened(reading, node);
  }
  return node;
}

async function holderSince(
  reading: Reading,
  rows: RowReader,
  parent: NodeId,
  name: string,
  since: number,
): Promise<Node | undefined> {
  const departures = await rows.find<HistoryRow>("events", {
    words: [{ text: TAG.left(parent, name) }],
    above: since,
    limit: 5,
  });
  // One that was private when it gave the name up never showed it to everybody who may open the parent.
  const open = departures.filter((row) => row.node && !row.node.private);
  const former = nodesOf(
    reading.site,
    open.flatMap(({ logged }) => nodeOf(logged.event) ?? []),
  );
  return [...former, childNamed(reading.site, parent, name)].find((node) => node && maySee(reading, node));
}
