import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { DEFAULT_LIMITS as LIMITS } from "../../domain/limits.ts";
import {
  board,
  copy,
  download,
  folder,
  move,
  page,
  post,
  rename,
  room,
  say,
  set,
} from "../support/commands.js";
import { eventually } from "../support/eventually.ts";
import { startSite } from "../support/site.ts";

// The default limits, on a server whose heap is capped. The limit on sign-ins is with the other sign-in tests.
let site;
let admin;

beforeAll(async () => {
  site = await startSite({ node: ["--max-old-space-size=192"] });
  admin = site.admin;
  await admin.change(page("/Page"), board("/Board"), room("/Room"));
});

/** "ok", or the status and the limit that the problem names. */
const verdictOf = ({ status, body }) => (status < 300 ? "ok" : `${status} ${body.limit}`);
const tryChange = async (commands, who = admin) =>
  verdictOf(await who.send("POST", "/changes", { json: { commands, dryRun: who === admin } }));
const atAndOver = async (limit, attempt) => [await attempt(limit), await attempt(limit + 1)];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

async function* bytes(count, fill = 0) {
  const chunk = Buffer.alloc(1024 * 1024, fill);
  for (let left = count; left > 0; left -= chunk.length) yield chunk.subarray(0, left);
}

test("commands in a change", async () => {
  const attempt = (count) => tryChange(times(count, () => rename("/Page", "Page")));
  expect(await atAndOver(LIMITS.changeCommands, attempt)).toEqual(["ok", "413 changeCommands"]);
});

test("events in a change", async () => {
  await admin.change(folder("/Hundred"), ...times(99, (index) => folder(`/Hundred/${index}`)));
  const attempt = (count) =>
    tryChange([
      ...times(100, (index) => copy("/Hundred", "/", { name: `${index}` })),
      ...times(count - 10_000, () => folder("/More")),
    ]);
  expect(await atAndOver(LIMITS.changeEvents, attempt)).toEqual(["ok", "413 changeEvents"]);
});

test("a rebuild gets through more text than fits in memory", async () => {
  const own = await startSite({ node: ["--max-old-space-size=192"] });
  const filler = " ".repeat(LIMITS.bodyBytes / 2 - 100);
  // Half a million characters, at two bytes each in memory because of the one that is not Latin.
  for (const index of times(220, Number)) {
    await own.admin.change(page(`/${index}`, { body: `Ж word${index}x${filler}` }));
  }

  await own.admin.ok("POST", "/views/rebuild");

  const states = async () => new Set((await own.admin.get("/views")).items.map(({ state }) => state));
  await eventually(states).toEqual(new Set(["live"]));
  const found = await own.admin.all("/search", { q: "word" });
  expect(found.map(({ name }) => name)).toEqual(times(220, String));
}, 400_000);

test("bytes in a change, as sent and as stored", async () => {
  const padded = async (size) =>
    verdictOf(await admin.send("POST", "/changes", { body: '{"commands":[]}'.padEnd(size) }));
  expect(await atAndOver(LIMITS.changeBytes, padded)).toEqual(["ok", "413 changeBytes"]);

  // Each event holds the old value too, so it is twice the size of its command.
  const edits = (count) =>
    tryChange(times(count, (index) => set("/Page", { description: `${index}`.padEnd(60_000) })));
  expect([await edits(69), await edits(71)]).toEqual(["ok", "413 changeBytes"]);
});

test("the depth of the tree, by creating and by moving", async () => {
  const chain = (depth) =>
    times(depth, (index) => ({ ...folder("/Deep"), parent: index ? `$${index - 1}` : "/", ref: `${index}` }));
  expect(await atAndOver(LIMITS.treeDepth, (depth) => tryChange(chain(depth)))).toEqual([
    "ok",
    "413 treeDepth",
  ]);
  const moved = (depth) => tryChange([...chain(depth - 2), move("/Hundred", `$${depth - 3}`)]);
  expect(await atAndOver(LIMITS.treeDepth, moved)).toEqual(["ok", "413 treeDepth"]);
});

test("a node's properties, a body and a chat line", async () => {
  const properties = (size) =>
    tryChange([set("/Page", { description: "x".repeat(size - '{"description":""}'.length) })]);
  const body = (size) => "é".repeat(size >> 1) + "x".repeat(size % 2);
  expect(await atAndOver(LIMITS.propertyBytes, properties)).toEqual(["ok", "413 propertyBytes"]);
  expect(
    await atAndOver(LIMITS.bodyBytes, (size) => tryChange([page("/Long", { body: body(size) })])),
  ).toEqual(["ok", "413 bodyBytes"]);
  expect(
    await atAndOver(LIMITS.bodyBytes, (size) => tryChange([post("/Board", "Long", body(size))])),
  ).toEqual(["ok", "413 bodyBytes"]);
  expect(
    await atAndOver(LIMITS.lineCharacters, (size) => tryChange([say("/Room", "😀".repeat(size))])),
  ).toEqual(["ok", "413 lineCharacters"]);
});

test("an upload", async () => {
  const attempt = async (size) => verdictOf(await admin.send("POST", "/content", { body: bytes(size) }));
  expect(await atAndOver(LIMITS.uploadBytes, attempt)).toEqual(["ok", "413 uploadBytes"]);
}, 400_000);

test("an import file", async () => {
  // Taken in whole is all that is asked here. The job then refuses it as no file of that format.
  const attempt = async (size) =>
    verdictOf(
      await admin.send("POST", "/imports?into=/&format=json&dryRun=true", { body: bytes(size, "x") }),
    );
  expect(await atAndOver(LIMITS.importBytes, attempt)).toEqual(["ok", "413 importBytes"]);
}, 400_000);

test("a page of results", async () => {
  await admin.change(folder("/Hundred/more"), folder("/Hundred/still more"));
  expect((await admin.get("/nodes/%2FHundred/children")).items.length).toBe(LIMITS.defaultPageSize);
  const attempt = async (limit) => verdictOf(await admin.send("GET", `/nodes/root/children?limit=${limit}`));
  expect(await atAndOver(LIMITS.pageSize, attempt)).toEqual(["ok", "400 pageSize"]);
});

test("posts and chat lines in a minute, which do not bind a host", async () => {
  const [member, host] = [await site.member("member"), await site.member("host", { "/": "host" })];
  const chatter = times(LIMITS.postsPerMinute, (index) =>
    index % 2 ? say("/Room", "Hi") : post("/Board", "Hi"),
  );

  expect([await tryChange(chatter, member), await tryChange([say("/Room", "Hi")], member)]).toEqual([
    "ok",
    "429 postsPerMinute",
  ]);
  expect(await tryChange([...chatter, ...chatter], host)).toBe("ok");
});

test("an abandoned upload leaves nothing, and one that no event names is swept away", async () => {
  const own = await startSite({ args: ["--limit", "uploadSeconds=4"] });
  const vault = new Database(join(own.stores.data, "vault.db"), { readonly: true });
  const stored = () => vault.prepare("SELECT count(*) FROM pieces WHERE bytes IS NOT NULL").pluck().get();
  const before = stored();
  const line = new AbortController();
  async function* stalling() {
    yield* bytes(3_000_000);
    await new Promise(() => undefined);
  }

  const abandoned = own.admin
    .send("POST", "/content", { body: stalling(), signal: line.signal })
    .catch(() => "cut off");
  await eventually(stored).toBeGreaterThan(before);
  line.abort();
  await eventually(stored).toBe(before);
  expect(await abandoned).toBe("cut off");

  const unused = await own.admin.ok("POST", "/content", { body: "Unused" });
  await own.admin.change(
    download("/Used", { content: (await own.admin.ok("POST", "/content", { body: "Used" })).id }),
  );
  const last = await own.admin.ok("POST", "/content", { body: "Unused too" });
  await eventually(stored).toBe(before + 1);
  for (const { id } of [unused, last]) {
    expect(await own.admin.outcome(download("/Late", { content: id }))).toBe("not-found");
  }
  expect(await own.admin.get("/nodes/%2FUsed/content")).toBe("Used");
  vault.close();
});
