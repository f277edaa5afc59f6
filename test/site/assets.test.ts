import { beforeAll, expect, test } from "vitest";
import { startSite } from "../support/site.ts";

let site;
let script;

const get = (path, headers) => fetch(site.url + path, { headers });

beforeAll(async () => {
  site = await startSite();
  [, script] = /src="(\/assets\/[^"]+\.js)"/.exec(await (await get("/")).text());
});

test("the editor's script is gzipped for those who accept that, and plain for the others", async () => {
  const gzipped = await get(script, { "Accept-Encoding": "gzip" });
  const plain = await get(script, { "Accept-Encoding": "identity" });

  const about = ({ headers }) =>
    ["content-encoding", "content-type", "vary"].map((name) => headers.get(name));
  expect([gzipped, plain].map(about)).toEqual([
    ["gzip", "text/javascript; charset=utf-8", "Accept-Encoding"],
    [null, "text/javascript; charset=utf-8", "Accept-Encoding"],
  ]);
  expect(await gzipped.text()).toBe(await plain.text());
});

test("a bad request for a file is refused, and is no fault of the server's", async () => {
  const answers = [
    await get("/assets/none.js"),
    await get("/site-assets/none.css"),
    await get("/site-assets/%"),
    await get(script, { "If-Match": '"another"', "Accept-Encoding": "gzip" }),
    await get(script, { Range: "bytes=99999999-" }),
  ];

  const problems = await Promise.all(answers.map((answer) => answer.json()));
  expect(problems.map(({ code }) => code)).toEqual([
    "not-found",
    "not-found",
    "invalid",
    "precondition-failed",
    "range-not-satisfiable",
  ]);
});
