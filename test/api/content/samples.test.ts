import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { exportXml, importXml, treeOf } from "../../content/repository.js";
import { remove } from "../../support/commands.js";
import { sample } from "../../support/samples.ts";
import { startSite } from "../../support/site.ts";

const folder = sample("jcr");
const read = (name) => readFileSync(join(folder, name));
const counts = folder ? Object.entries(JSON.parse(read("counts.json"))) : [];
const cases = folder ? JSON.parse(read("phpcr/queries.json")).queries : [];

let admin;

/** UUIDs repeat between the files, so each is alone among the live nodes. */
async function importAlone(name) {
  const earlier = await admin.children("root");
  await admin.change(...earlier.map(({ id }) => remove(id)));
  return importXml(admin, read(name), "/");
}

/** The standard puts a node's type, mixins and UUID first, and some of the files do not. */
function inStandardOrder({ name, properties, children }) {
  const rank = ({ name }) => ["jcr:uuid", "jcr:mixinTypes", "jcr:primaryType"].indexOf(name);
  return {
    name,
    properties: properties.toSorted((a, b) => rank(b) - rank(a)),
    children: children.map(inStandardOrder),
  };
}

describe.skipIf(!folder)("the JCR samples", () => {
  beforeAll(async () => {
    ({ admin } = await startSite());
  });

  test.each(counts)("%s imports in full, and only once", async (name, { view, ...expected }) => {
    expect(await importAlone(name)).toMatchObject({ created: expected.nodes, updated: 0, skipped: 0 });

    const nodes = await admin.walk();
    const depths = new Map();
    for (const { id, parent } of nodes) depths.set(id, (depths.get(parent) ?? 0) + 1);
    expect({
      nodes: nodes.length,
      properties: nodes.flatMap(({ properties }) => Object.keys(properties)).length,
      depth: Math.max(...depths.values()),
    }).toEqual(expected);

    if (view === "system") {
      expect(treeOf(await exportXml(admin, nodes[0].id))).toEqual(
        inStandardOrder(treeOf(read(name).toString())),
      );
    }
    const head = await admin.head();
    expect(await importXml(admin, read(name), "/")).toMatchObject({ created: 0, skipped: expected.nodes });
    expect(await admin.head()).toBe(head);
  });

  describe.each([...new Set(cases.map(({ fixture }) => fixture))])("queries on %s", (fixture) => {
    beforeAll(() => importAlone(`phpcr/${fixture}`));

    test.each(cases.filter((one) => one.fixture === fixture))("$id", async (one) => {
      const { query: statement, limit, offset, expected, derived_paths: paths } = one;
      const { status, body } = await admin.send("POST", "/query", { json: { statement, limit, offset } });

      expect(status).toBe(expected.error ? 400 : 200);
      for (const [name, value] of Object.entries(expected)) EXPECTATIONS[name](body, value, expected);
      if (paths) EXPECTATIONS.paths(body, paths);
    });
  });
});

/** The suite may name a column with or without its selector. */
function column({ columns, rows }, name) {
  const bare = (text) => text.slice(text.lastIndexOf(".") + 1);
  const found = columns.includes(name) ? name : columns.find((other) => bare(other) === bare(name));
  expect(found).toBeDefined();
  return rows.map(({ values }) => values[found]);
}

const checkedElsewhere = () => undefined;

/** A check for each thing that the suite asserts. One that is missing here fails its case. */
const EXPECTATIONS = {
  runs_without_error: checkedElsewhere,
  created_without_error: checkedElsewhere,
  ordered: checkedElsewhere,
  error: (problem) => expect([problem.code, problem.column]).toEqual(["invalid", 1]),
  count: ({ rows }, count) => expect(rows).toHaveLength(count),
  paths: ({ rows }, paths) => expect(rows.map(({ path }) => path).sort()).toEqual(paths.toSorted()),
  columns: ({ columns }, names) => expect(columns.toSorted()).toEqual(names.toSorted()),
  selectors: ({ selectors }, names) => expect(selectors).toEqual(names),
  selector_paths: ({ rows }, paths) => expect(rows.map((row) => row.paths)).toEqual([paths]),
  values(result, wanted) {
    // The suite writes "" for a missing value.
    for (const [name, values] of Object.entries(wanted)) {
      expect(column(result, name).map((value) => value ?? "")).toEqual(values);
    }
  },
  values_contain(result, wanted) {
    for (const [name, value] of Object.entries(wanted)) expect(column(result, name)).toContain(value);
  },
  not_null_in_every_row(result, names) {
    for (const name of names) expect(column(result, name)).not.toContain(null);
  },
  empty_in_every_row(result, names) {
    for (const name of names) expect(new Set(column(result, name))).toEqual(new Set([null]));
  },
  value_by_name_of_file(result, wanted) {
    const files = column(result, "file.jcr:name");
    for (const [name, byFile] of Object.entries(wanted)) {
      expect(new Set(files)).toEqual(new Set(Object.keys(byFile)));
      expect(column(result, name)).toEqual(files.map((file) => byFile[file]));
    }
  },
  distinct_rows: ({ rows }, wanted) =>
    expect([...new Map(rows.map(({ values }) => [JSON.stringify(values), values])).values()]).toEqual(wanted),
};
