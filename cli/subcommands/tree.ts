import { Command } from "commander";
import { descendants, nodesById } from "../../projections/catalog.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { print, printItems } from "../terminal/output.ts";
import { type SiteOptions, wholeNumber } from "../wiring/options.ts";
import { readingOf, withSite } from "../wiring/site.ts";

export const tree = new Command("tree")
  .description("print the tree")
  .argument("[path]", "where to start", "/")
  .option("--depth <n>", "how many levels to go down", wholeNumber(0))
  .action((path: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { depth?: number }>();
    return withSite(options, async (desk) => {
      const reading = readingOf(desk);
      const top = openNode(reading, path);
      const nodes = descendants(reading, top, options.depth);
      if (options.json) return printItems(nodes);

      await print((await nodesById(reading, [top.id]))[0]?.path ?? path);
      const line = [top.id];
      for await (const node of nodes) {
        line.length = line.indexOf(node.parent ?? "") + 1;
        await print(`${"  ".repeat(line.length)}${node.name}  ${about(node)}`);
        line.push(node.id);
      }
    });
  });

function about({ kind, id, target, token, private: isPrivate }: NodeResource): string {
  const marks = [
    target !== undefined && `to ${target ?? "nowhere"}`,
    token && `token ${token}`,
    isPrivate && "private",
  ];
  return `(${[`${kind} ${id}`, ...marks].filter(Boolean).join(", ")})`;
}
