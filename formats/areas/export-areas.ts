import type { AccessContext } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Exporter } from "../exporter.ts";
import { exportedNodes, listedChildren, propertiesFor } from "../tree/exported-nodes.ts";
import { formatAreaLine, namesIn } from "./area-line.ts";

/** The boards under a node. A board that only holds others is implied by their tags, as on Usenet. */
export const areasExporter: Exporter = {
  name: "areas",
  label: "Area list",
  options: [],
  mediaType: "text/plain",
  extension: "txt",

  async *write({ reading, top }) {
    for await (const { node, above } of exportedNodes(reading, top)) {
      if (node.kind !== "board") continue;
      const description = String(propertiesFor(reading, node).description ?? "");
      if (description === "" && holdsBoards(reading, node)) continue;
      yield formatAreaLine({ tag: tagOf([...above.slice(1), node]), description });
    }
  },
};

function holdsBoards(asker: AccessContext, board: Node): boolean {
  for (const child of listedChildren(asker, board)) if (child.kind === "board") return true;
  return false;
}

/** A tag has no spaces, and has dots only where they will be read back as they were meant. */
function tagOf(path: readonly Node[]): string {
  const names = path.map(({ name }) => name.replace(/\s+/g, "_"));
  const [first = ""] = names;
  if (names.length === 1 && namesIn(first)[0] === first) return first;
  const tag = names.map((name) => name.replaceAll(".", "_")).join(".");
  return namesIn(tag).length === names.length ? tag : tag.toLowerCase();
}
