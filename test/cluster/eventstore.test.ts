import { describe, expect, test, vi } from "vitest";
import { Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import { embeddedStores, startDouble } from "../support/backend.ts";
import { freePort } from "../support/backends/mongod.js";
import { changeAfter, opened } from "../support/backends/opened.ts";
import { runSysop } from "../support/process.js";

const logAt = async (eventstore) => (await opened({ ...embeddedStores(), eventstore })).log;

async function given(records = []) {
  const double = await startDouble();
  const log = await logAt(double.url);
  await log.append(records);
  double.appends = [];
  return { double, log };
}

describe("an append whose outcome is unknown", () => {
  test.each(["lose-reply", "time-out-and-commit", "time-out", "never-reply", "not-leader"])(
    "after %s is sent again unchanged, and stored once",
    async (fault) => {
      const { double, log } = await given(changeAfter(0, 1));
      double.faults.append.push(fault);

      expect(await log.append(changeAfter(1, 3))).toBe("appended");

      expect(double.appends).toEqual([double.appends[0], double.appends[0]]);
      expect(await log.read(1, 10)).toEqual(changeAfter(1, 3));
    },
  );

  test.each([
    ["lose-reply", "appended", "conflict"],
    ["never-reply", "conflict", "appended"],
  ])("after %s, with another process appending meanwhile, proves %s", async (fault, mine, theirs) => {
    const { double, log } = await given();
    const other = await logAt(double.url);
    double.faults.append.push(fault);

    const outcome = log.append(changeAfter(0, 2, "mine"));
    await vi.waitFor(() => expect(double.appends).not.toEqual([]), { timeout: 30_000, interval: 1 });

    expect([await other.append(changeAfter(0, 2, "theirs")), await outcome]).toEqual([theirs, mine]);
    expect(await log.read(0, 10)).toEqual(changeAfter(0, 2, mine === "appended" ? "mine" : "theirs"));
  });

  test("every time is given up as unavailable, and is never there twice", async () => {
    const { double, log } = await given();
    double.faults.append = Array(20).fill("lose-reply");

    await expect(log.append(changeAfter(0, 2))).rejects.toThrow(Unavailable);

    double.faults.append = [];
    expect(await log.append(changeAfter(0, 2))).toBe("conflict");
    expect(await log.head()).toBe(2);
  });
});

test("the server's limit is learnt from its first refusal", async () => {
  const { double, log } = await given();
  double.maxAppendSize = 5000;

  expect(await log.append(changeAfter(0, 6, "x".repeat(1000)))).toBe("too-large");

  expect(log.appendLimit).toBe(5000);
  expect(await log.append(changeAfter(0, 4, "x".repeat(1000)))).toBe("appended");
});

test("events are plain JSON, and the last of each change is marked", async () => {
  const { double } = await given(changeAfter(0, 2, "hello"));

  const stored = double.streams.get("sysop-desk");

  expect(
    stored.map(({ type, contentType, data, metadata }) => [
      type,
      contentType,
      JSON.parse(data).data,
      JSON.parse(metadata),
    ]),
  ).toEqual([
    ["ThingHappened", "application/json", "hello", { format: 1, hash: "1".padStart(64, "0") }],
    ["ThingHappened", "application/json", "hello", { format: 1, hash: "2".padStart(64, "0"), last: true }],
  ]);
});

test("a read that is cut is made again, and one that stalls is given up", async () => {
  const { double, log } = await given(changeAfter(0, 10));

  double.faults.read.push("cut");
  expect(await log.read(0, 10)).toEqual(changeAfter(0, 10));
  double.faults.read.push("never-reply");
  await expect(log.read(0, 10)).rejects.toThrow(new Unavailable("log", "it does not answer").message);
  expect(await log.head()).toBe(10);
});

test("a watcher outlasts subscriptions that are cut or ended, and a restart, and leaves none open", async () => {
  const { double, log } = await given();
  const other = await logAt(double.url);
  const rings = vi.fn();
  const stop = log.watch(rings);

  for (const fault of ["cut", "end", "repeat-caught-up", "restart", "none"]) {
    await vi.waitFor(() => expect(double.subscribers).toBe(1), 60_000);
    rings.mockClear();
    if (fault === "restart") double.stop();
    if (fault === "restart") await double.start();
    double.faults.delivery = [fault];
    await vi.waitFor(async () => other.append(changeAfter(await other.head(), 4)), 60_000);
    await vi.waitFor(() => expect(rings).toHaveBeenCalled(), 60_000);
  }

  stop();
  await vi.waitFor(() => expect(double.subscribers).toBe(0), 30_000);
});

describe("at the start", () => {
  test("a newer format, a deleted stream and a wrong password are each named", async () => {
    const { double } = await given(changeAfter(0, 1));

    double.faults.read.push("deny");
    await expect(logAt(double.url)).rejects.toThrow("Check the user and the password");
    double.faults.read.push("deleted");
    await expect(logAt(double.url)).rejects.toThrow('The stream "sysop-desk" has been deleted.');
    double.streams.get("sysop-desk")[0].metadata = Buffer.from('{"format":2}');
    await expect(logAt(double.url)).rejects.toThrow(
      new Unusable('The stream "sysop-desk" has format 2, and this Sysop Desk reads up to 1. Upgrade it.'),
    );
  });

  test("a URL may have the new scheme, and name a stream", async () => {
    const { double } = await given(changeAfter(0, 1));

    const other = await logAt(`kurrentdb://127.0.0.1:${double.port}?stream=second&tls=false`);

    expect(await other.append(changeAfter(0, 1))).toBe("appended");
    expect([...double.streams.keys()]).toEqual(["sysop-desk", "second"]);
  });

  test.each([
    ["esdb://admin:hunter2@HOST?tls=false", /^sysop: Cannot use the event store at 127\.0\.0\.1:\d+: .*\n$/],
    [
      "esdb://admin:hunter2@HOST?tls=false&tsl=1",
      /^In the event store's URL: Unknown option key "tsl".*\nsysop: .*\n$/,
    ],
    ["esdb://admin:hunter2@HOST?tls=maybe", /^sysop: The event store's URL cannot be read\..*\n$/],
    ["admin:hunter2@HOST", /^sysop: The event store's URL cannot be read\..*\n$/],
    ["esdb://HOST", /^sysop: The event store's URL needs a user and a password, or tls=false.*\n$/],
  ])("%s, with nothing there, gets a clear line without the password", async (url, line) => {
    const eventstore = url.replace("HOST", `127.0.0.1:${await freePort()}`);

    const { code, stderr } = await runSysop({ ...embeddedStores(), eventstore }, ["tree"]);

    expect([code, stderr]).toEqual([1, expect.stringMatching(line)]);
    expect(stderr).not.toContain("hunter2");
  });
});
