import { randomBytes } from "node:crypto";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { download, page } from "../support/commands.js";
import { serveDesk } from "../support/served-desk.ts";
import { startSite } from "../support/site.ts";

const MIB = 1024 * 1024;
const FILE = randomBytes(5 * MIB + 17);
const SIZE = FILE.length;

let site;
let tag;

async function get(path, headers = {}, method = "GET", token = site.admin.token) {
  const response = await fetch(site.url + path, {
    method,
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...headers },
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  return { status: response.status, bytes, header: (name) => response.headers.get(name) };
}

beforeAll(async () => {
  site = await serveDesk();
  const upload = (body) => site.admin.ok("POST", "/content?name=a.bin", { body });
  const [file, empty] = [await upload(FILE), await upload("")];
  await site.admin.change(
    download("/File", { content: file.id }),
    download("/Empty", { content: empty.id }),
    page("/Page", { body: "0123456789" }),
  );
  tag = `"${file.sha256}"`;
});

describe.each([
  ["the API", (name) => `/api/v1/nodes/%2F${name}/content`],
  ["the public site", (name) => `/site/${name}?file=body`],
])("a download from %s", (_, pathOf) => {
  const path = pathOf("File");

  test.each([
    ["0-0", 0, 0],
    [`${MIB - 5}-${3 * MIB + 5}`, MIB - 5, 3 * MIB + 5],
    [`${2 * MIB}-${2 * MIB}`, 2 * MIB, 2 * MIB],
    [`${SIZE - 3}-`, SIZE - 3, SIZE - 1],
    [`${SIZE - 3}-${"9".repeat(400)}`, SIZE - 3, SIZE - 1],
    ["-20", SIZE - 20, SIZE - 1],
    [`-${2 * SIZE}`, 0, SIZE - 1],
  ])("gives range %# as a part", async (range, start, end) => {
    const { status, header, bytes } = await get(path, { Range: `bytes=${range}` });

    expect([status, header("content-range")]).toEqual([206, `bytes ${start}-${end}/${SIZE}`]);
    expect(bytes.equals(FILE.subarray(start, end + 1))).toBe(true);
  });

  test.each([
    [{ "If-None-Match": "*" }, 304],
    [{ "If-None-Match": '"other", W/TAG', Range: "bytes=0-1" }, 304],
    [{ "If-None-Match": '"other"' }, 200],
    [{ "If-Match": "*" }, 200],
    [{ "If-Match": '"other", TAG', Range: "bytes=0-1" }, 206],
    [{ "If-Match": "W/TAG" }, 412],
    [{ "If-Match": '"other"', "If-None-Match": "TAG" }, 412],
    [{ "If-Range": "TAG", Range: "bytes=0-1" }, 206],
    [{ "If-Range": "W/TAG", Range: "bytes=0-1" }, 200],
    [{ "If-Range": "Sun, 01 Jan 2090 00:00:00 GMT", Range: "bytes=0-1" }, 200],
    [{ "If-Range": '"other"', Range: `bytes=${SIZE}-` }, 200],
    [{ Range: "bytes=-0" }, 416],
    ...["bytes=5-2", "bytes=-", "bytes=a-b", "lines=0-1", "bytes=0-1,5-6"].map((Range) => [{ Range }, 200]),
  ])("answers %j with %i", async (given, expected) => {
    const headers = Object.entries(given).map(([name, value]) => [name, value.replace("TAG", tag)]);
    const { status, bytes } = await get(path, Object.fromEntries(headers));

    expect([status, bytes.equals(FILE)]).toEqual([expected, expected === 200]);
  });

  test("refuses a range past the end with the size, and not as a file to save", async () => {
    const { status, header, bytes } = await get(path, { Range: `bytes=${SIZE}-` });

    expect([status, header("content-range"), header("content-disposition")]).toEqual([
      416,
      `bytes */${SIZE}`,
      null,
    ]);
    expect(bytes.toString()).toContain("outside the file");
  });

  test("takes ranges of a short text and of an empty file", async () => {
    expect((await get(pathOf("Page"), { Range: "bytes=3-5" })).bytes.toString()).toBe("345");
    expect((await get(pathOf("Empty"), { Range: "bytes=0-" })).status).toBe(416);
    expect((await get(pathOf("Empty"), { Range: "bytes=-5" })).status).toBe(200);
  });

  test("tells somebody without the right nothing, whatever the condition", async () => {
    for (const headers of [
      { "If-None-Match": "*" },
      { "If-Match": '"other"' },
      { Range: `bytes=${SIZE}-` },
    ]) {
      const { status, header } = await get(path, headers, "GET", null);
      expect([status, header("content-range")]).toEqual([404, null]);
    }
  });

  test("reads little for a small range, and nothing for HEAD", async () => {
    const { vault } = site.desk;
    const read = vault.read.bind(vault);
    let bytesRead = 0;
    const spy = vi.spyOn(vault, "read").mockImplementation(async function* (...args) {
      for await (const chunk of read(...args)) {
        bytesRead += chunk.length;
        yield chunk;
      }
    });

    const { header } = await get(path, {}, "HEAD");
    expect([bytesRead, header("content-length"), header("accept-ranges")]).toEqual([
      0,
      String(SIZE),
      "bytes",
    ]);
    await get(path, { Range: `bytes=${3 * MIB}-${3 * MIB + 9}` });
    spy.mockRestore();
    expect(bytesRead).toBeLessThan(1.5 * MIB);
  });
});

test.each(["/site/Page", "/api/v1/exports?node=/Page&format=json", "/api/v1/audit/export?format=csv"])(
  "%s honours conditions, and comes whole",
  async (path) => {
    const statusFor = async (headers) => (await get(path, headers)).status;

    expect(await statusFor({ "If-None-Match": "*" })).toBe(304);
    expect(await statusFor({ "If-Match": '"other"' })).toBe(412);
    expect(await statusFor({ Range: "bytes=0-1" })).toBe(200);
  },
);

test("the editor's and the site's own files answer 412 and 416 as such", async () => {
  const { url } = await startSite();
  const [style] = /\/[^"]+\.css/.exec(await (await fetch(`${url}/site/`)).text());

  for (const path of ["/", "/favicon.svg", style]) {
    const stale = await fetch(url + path, { headers: { "If-Match": '"other"' } });
    const outside = await fetch(url + path, { headers: { Range: "bytes=99999999-" } });
    expect([path, stale.status, outside.status]).toEqual([path, 412, 416]);
    expect(outside.headers.get("content-range")).toMatch(/^bytes \*\/\d+$/);
    expect((await outside.json()).code).toBe("range-not-satisfiable");
  }
});
