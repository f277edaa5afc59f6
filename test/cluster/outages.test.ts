import { beforeAll, expect, test, vi } from "vitest";
import { emptyStores, startDouble } from "../support/backend.ts";
import { startProxy } from "../support/backends/proxy.ts";
import { folder } from "../support/commands.js";
import { ADMIN_PASSWORD } from "../support/process.js";
import { startSite } from "../support/site.ts";

let double;
let ways;
let site;

const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const many = (count, parent, fields) =>
  Array.from({ length: count }, (_, n) => folder(`${parent}/${n}`, fields));

beforeAll(async () => {
  double = await startDouble();
  const stores = await emptyStores();
  ways = { eventstore: await startProxy(double.url), mongodb: await startProxy(stores.mongodb) };
  site = await startSite({
    stores: { ...stores, eventstore: ways.eventstore.url, mongodb: ways.mongodb.url },
  });
});

test.each([
  ["eventstore", "down", { log: "unavailable", vault: "ok", views: "ok" }],
  ["eventstore", "silence", { log: "unavailable", vault: "ok", views: "ok" }],
  ["mongodb", "down", { log: "ok", vault: "unavailable", views: "unavailable" }],
  ["mongodb", "silence", { log: "ok", vault: "unavailable", views: "unavailable" }],
])(
  "with %s in the state %s, callers get 503 and /health names it; then the site recovers",
  async (store, fault, stores) => {
    const name = `${store} ${fault}`;
    const commands = [{ type: "CreateNode", parent: "/", kind: "page", name, body: "Words for the vault" }];
    const write = () =>
      site.admin.send("POST", "/changes", { json: { commands }, headers: { "Idempotency-Key": name } });

    ways[store][fault]();
    const signIn = site.guest.send("POST", "/login", { json: { login: "admin", password: ADMIN_PASSWORD } });
    for (const { status, body } of await Promise.all([write(), signIn])) {
      expect([status, body.code]).toEqual([503, "unavailable"]);
    }
    await soon(async () =>
      expect(await site.guest.send("GET", "/health")).toMatchObject({ status: 503, body: { stores } }),
    );

    ways[store].cut();
    await soon(async () => expect((await write()).status).toBe(200));
    await soon(async () => expect(await site.admin.names("root", { name })).toEqual([name]));
    await soon(async () => expect((await site.guest.get("/health")).status).toBe("ok"));
  },
);

test("a change over the server's append limit is refused with that limit, and the next is taken", async () => {
  const commands = [
    folder("/Large"),
    ...many(3000, "/Large", { properties: { description: "x".repeat(200) } }),
  ];

  const { status, body } = await site.admin.send("POST", "/changes", { json: { commands } });

  expect([status, body.code, body.most]).toEqual([413, "too-large", 1024 * 1024]);
  expect(await site.admin.outcome(...commands.slice(0, 500))).toBe("ok");
});

test("when a subscription and reads end inside a change, another process shows it whole or not at all", async () => {
  const other = await startSite({ stores: site.stores });
  const before = await other.guest.head();
  double.faults.delivery = ["cut", "cut"];
  double.faults.read = Array.from({ length: 12 }, (_, n) => (n % 4 === 3 ? "cut" : "end-early"));
  const seen = new Set([before]);

  const { position } = await site.admin.change(folder("/Whole"), ...many(400, "/Whole"));
  await vi.waitFor(
    async () =>
      expect(seen.add((await other.guest.send("GET", "/health")).body.position)).toContain(position),
    { timeout: 60_000, interval: 1 },
  );

  expect([...seen]).toEqual([before, position]);
  expect(await other.admin.names("/Whole")).toHaveLength(400);
  await other.stop();
});

test("a server whose log has fallen behind what it has seen stops, and says so", async () => {
  const { position } = await site.admin.change(folder("/Lost"));

  double.streams.get("sysop-desk").pop();

  expect(await site.exited).toBe(1);
  expect(site.stderr()).toContain(
    `The log ends at position ${position - 1}, but this process has seen position ${position}`,
  );
});
