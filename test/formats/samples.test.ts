import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { emptyStores } from "../support/backend.ts";
import { runSysop } from "../support/process.js";
import { sample } from "../support/samples.ts";

const newsgroups = sample("areas/newsgroups.txt");
const fidonet = sample("areas/fidonet.na");
const taxonomy = sample("tables/iab-content-3.1.tsv");

async function imported(file) {
  const stores = await emptyStores();
  const report = (await runSysop(stores, ["import", file, "--into", "/In", "--json"])).json;
  const { items } = (await runSysop(stores, ["tree", "/In", "--json"])).json;
  const depths = items.map(({ path }) => path.match(/(?<!\\)\//g).length - 1);
  const shape = {
    kinds: [...new Set(items.map(({ kind }) => kind))],
    nodes: items.length,
    top: depths.filter((depth) => depth === 1).length,
    depth: Math.max(...depths),
  };
  return { stores, report, items, shape };
}

test.skipIf(!newsgroups)("the Usenet groups nest, and export as the same groups", async () => {
  const { stores, report, items, shape } = await imported(newsgroups);
  const at = (path) => items.find((node) => node.path === `/In/${path}`);
  const rowsOf = (text) =>
    text
      .trim()
      .split("\n")
      .map((line) => line.replace(/\s+/g, " ").trim())
      .sort();

  expect([report.created, report.warnings]).toEqual([24_935, []]);
  expect(shape).toEqual({ kinds: ["board"], nodes: 24_935, top: 477, depth: 8 });
  expect(items.filter(({ path }) => /^\/In\/comp(\/|$)/.test(path)).length).toBe(820);
  expect(items.filter(({ parent }) => parent === at("comp/lang").id).length).toBe(53);
  expect([at("comp/lang/c").hasChildren, typeof at("comp/lang/c").properties.description]).toEqual([
    true,
    "string",
  ]);
  const { stdout } = await runSysop(stores, ["export", "/In", "--format", "areas"]);
  const tagsOf = (text) => rowsOf(text).map((row) => row.split(" ")[0]);
  expect(tagsOf(stdout)).toEqual(tagsOf(readFileSync(newsgroups, "utf8")));
});

test.skipIf(!fidonet)("the FidoNet echoes are flat", async () => {
  expect((await imported(fidonet)).shape).toEqual({ kinds: ["board"], nodes: 197, top: 197, depth: 1 });
});

test.skipIf(!taxonomy)(
  "the content taxonomy keeps its slashes, and its two contradictions are reported",
  async () => {
    const { report, items, shape } = await imported(taxonomy);

    expect(shape).toEqual({ kinds: ["folder"], nodes: 704, top: 37, depth: 4 });
    expect(items.filter(({ name }) => name.includes("/")).length).toBe(10);
    expect(report.warnings.flatMap((warning) => /\(id (\d+)\)/.exec(warning)?.[1] ?? [])).toEqual([
      "376",
      "497",
    ]);
  },
);
