import { Command } from "commander";
import type { Desk } from "../../api/desk.ts";
import { momentOf } from "../../api/http/moments.ts";
import { descendants, nodesById } from "../../projections/catalog.ts";
import { Past } from "../../projections/history/past-nodes.ts";
import { openNode, rowsOf } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { print, printItems } from "../terminal/output.ts";
import { type SiteOptions, wholeNumber } from "../wiring/options.ts";
import { readingOf, withSite } from "../wiring/site.ts";

interface TreeOptions extends SiteOptions {
  readonly depth?: number;
  readonly at?: string;
}

export const tree = new Command("tree")
  .description("print the tree")
  .argument("[path]", "where to start", "/")
  .option("--depth <n>", "how many levels to go down", wholeNumber(0))
  .option("--at <when>", "as it was at a position or an ISO time")
  .action((path: string, _, command: Command) => {
    const options = command.optsWithGlobals<TreeOptions>();
    return withSite(options, async (desk) => {
      const { top, nodes } = await walk(desk, path, options);
      if (options.json) return printItems(nodes);

      await print(top?.path ?? path);
      const line = [top?.id];
      for await (const node of nodes) {
        line.length = line.indexOf(node.parent ?? "") + 1;
        await print(`${"  ".repeat(line.length)}${node.name}  ${about(node)}`);
        line.push(node.id);
      }
    });
  });

async function walk(
  desk: Desk,
  path: string,
  { at, depth }: TreeOptions,
): Promise<{ top?: NodeResource | null; nodes: AsyncIterable<NodeResource> }> {
  const moment = at === undefined ? undefined : await momentOf(desk, "at", at);
  const reading = readingOf(desk);
  if (moment === undefined) {
    const top = openNode(reading, path);
    return { top: (await nodesById(reading, [top.id]))[0], nodes: descendants(reading, top, depth) };
  }
  const past = await Past.open(reading, rowsOf(reading, "history"), moment);
  const top = await past.needOpened(path);
  return { top: (await past.present([top]))[0], nodes: past.descendants(top, depth) };
}

function about({ kind, id, target, token, private: isPrivate }: NodeResource): string {
  const marks = [
    target !== undefined && `to ${target ?? "nowhere"}`,
    token && `token ${token}`,
    isPrivate && "private",
  ];
  return `(${[`${kind} ${id}`, ...marks].filter(Boolean).join(", ")})`;
}
