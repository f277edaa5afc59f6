import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { beforeAll, expect, test } from "vitest";
import { WORDS_OF_FORMAT_1 } from "../release/fixture.js";
import { makeEveryEvent } from "../support/edits/every-event.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { PASSWORD, startSite } from "../support/site.ts";

const SCHEMATHESIS = process.env.SYSOP_TEST_SCHEMATHESIS;
if (!SCHEMATHESIS) {
  if (process.env.CI) throw new Error("SYSOP_TEST_SCHEMATHESIS must name the schemathesis command in CI.");
  console.warn("SKIPPED: Schemathesis. Install it from PyPI, and set SYSOP_TEST_SCHEMATHESIS to its path.");
}

let site;
let description;

beforeAll(async () => {
  // Only a site that is upgraded has every type of event.
  const stores = { data: scratchFolder() };
  await runSysop(stores, ["restore", WORDS_OF_FORMAT_1]);
  site = await startSite({ stores });
  await makeEveryEvent(site.admin, PASSWORD);
  description = await site.guest.get("/openapi.json");
});

test("every type of event fits the schema that the description gives for it", async () => {
  const ajv = formats(new Ajv2020({ strict: false }));
  const { schemas } = description.components;
  const events = await site.admin.events();

  for (const { type, data } of events) {
    expect([type, ajv.validate(schemas[`${type}Data`], data), ajv.errors]).toEqual([type, true, null]);
  }
  const described = Object.keys(schemas).flatMap((name) => /^(\w+)Data$/.exec(name)?.[1] ?? []);
  expect([...new Set([...events.map(({ type }) => type), "NodeEntered", "NodeLeft"])].sort()).toEqual(
    described.sort(),
  );
});

test("the description has the headers that routes read, the event stream, and what a webhook is sent", () => {
  const { paths, webhooks } = description;
  const headersOf = ({ parameters }) =>
    parameters.filter((one) => one.in === "header").map(({ name }) => name);
  const content = paths["/nodes/{id}/content"].get;
  const event = { $ref: "#/components/schemas/Event" };

  expect(headersOf(paths["/changes"].post)).toEqual(["Idempotency-Key", "Sysop-Position"]);
  expect(headersOf(paths["/events"].get)).toEqual(["Last-Event-ID", "Sysop-Position"]);
  expect(headersOf(content)).toEqual(["Range", "If-Range", "If-None-Match", "If-Match", "Sysop-Position"]);
  expect(Object.keys(content.responses)).toEqual(["200", "206", "304", "4XX", "5XX"]);
  expect(paths["/events"].get.responses[200].content).toMatchObject({
    "application/json": { schema: { $ref: "#/components/schemas/EventPage" } },
    "text/event-stream": { "x-itemSchema": { properties: { data: { contentSchema: event } } } },
  });
  expect(webhooks.event.post.requestBody.content["application/cloudevents+json"].schema).toEqual(event);
});

test.runIf(SCHEMATHESIS)(
  "Schemathesis finds no 500, and no answer that breaks its schema",
  async () => {
    const { key } = await site.admin.ok("POST", "/keys", { json: { account: "admin", name: "Fuzzing" } });
    const folder = scratchFolder();
    // Real ids among the generated ones, so that the answers with a body are checked too.
    const ids = ["root", ...(await site.admin.walk()).map(({ id }) => id)];
    for (const operation of Object.values(description.paths).flatMap(Object.values)) {
      const id = operation.parameters.find(({ name }) => name === "id");
      if (id) id.schema.examples = ids;
    }
    writeFileSync(join(folder, "openapi.json"), JSON.stringify(description));
    const checks =
      "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
    const args = [
      ...["run", "openapi.json", "--url", `${site.url}/api/v1`, "--header", `Authorization: Bearer ${key}`],
      // A position that the log never reaches is rightly answered with 503, after a wait.
      ...["--header", "Sysop-Position: 1"],
      ...[
        "--checks",
        checks,
        "--phases",
        "examples,coverage,fuzzing",
        "--max-examples",
        "15",
        "--seed",
        "6",
        "--no-color",
      ],
      // A generated webhook would have the server call an address that is not ours; a revoked key would end the run.
      ...["--exclude-name-regex", "^(POST /webhooks|PATCH /webhooks.*|DELETE /keys.*)$"],
    ];

    const { stdout, code = 0 } = await promisify(execFile)(SCHEMATHESIS, args, {
      cwd: folder,
      maxBuffer: 2 ** 26,
    }).catch((failure) => failure);

    expect(code, stdout).toBe(0);
    expect(stdout).toMatch(/\d+ passed/);
  },
  900_000,
);
