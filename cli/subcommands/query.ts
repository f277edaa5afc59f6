import { Command, InvalidArgumentError } from "commander";
import { counted } from "../../domain/wording.ts";
import type { QueryResult } from "../../editors/content/query/results.ts";
import { runQuery } from "../../editors/content/query/run-query.ts";
import { print, printable, report } from "../terminal/output.ts";
import { type SiteOptions, wholeNumber } from "../wiring/options.ts";
import { readingOf, withSite } from "../wiring/site.ts";

/** A longer value pushes its own line out, and not the whole column. */
const WIDEST_COLUMN = 60;

interface QueryOptions extends SiteOptions {
  readonly rows?: number;
  readonly offset?: number;
  readonly set?: Record<string, string>;
}

export const query = new Command("query")
  .description("answer a JCR-SQL2 statement from the content repository")
  .argument("<statement>")
  .option("--rows <n>", "print no more rows than this; all by default", wholeNumber(1))
  .option("--offset <n>", "skip this many rows", wholeNumber(0))
  .option("--set <name=value>", "the value of a $name in the statement; repeatable", parseVariable)
  .action((statement: string, _, command: Command) => {
    const options = command.optsWithGlobals<QueryOptions>();
    return withSite(options, async (desk) => {
      const { rows: limit = Number.POSITIVE_INFINITY, offset, set: variables } = options;
      const result = await runQuery(readingOf(desk), desk.rules.limits, {
        statement,
        variables,
        limit,
        offset,
      });
      if (options.json) return report(options, result);
      for (const line of tableOf(result)) await print(line);
      await print(`${counted(result.rows.length, "row")}${result.more ? ", and there are more" : ""}.`);
    });
  });

function parseVariable(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const cut = text.indexOf("=");
  if (cut < 1) throw new InvalidArgumentError("It must be a name, = and a value.");
  return { ...earlier, [text.slice(0, cut)]: text.slice(cut + 1) };
}

function tableOf({ columns, selectors, rows }: QueryResult): string[] {
  const heading = [...(selectors.length > 1 ? selectors : ["path"]), ...columns];
  const body = rows.map(({ paths, values }) => [
    ...selectors.map((selector) => paths[selector]),
    ...columns.map((column) => values[column]),
  ]);
  const lines = [heading, ...body].map((cells) => cells.map((cell) => printable(String(cell ?? ""))));
  const widths = heading.map((_, index) =>
    lines.reduce((width, cells) => Math.max(width, Math.min(cells[index]?.length ?? 0, WIDEST_COLUMN)), 0),
  );
  return lines.map((cells) =>
    cells
      .map((cell, index) => cell.padEnd(widths[index] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
