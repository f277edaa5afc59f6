import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readWholeChanges } from "../../commands/writer/records.ts";
import { Replica } from "../../commands/writer/replica.ts";
import { embeddedStores } from "../support/backend.ts";
import { deskOnDouble, STREAM, startNode } from "../support/backends/eventstore-site.ts";
import { changeAfter, opened } from "../support/backends/opened.ts";
import { folder } from "../support/commands.js";
import { monitor } from "../support/monitor.ts";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";

const SERVE = ["serve", "--port", "0"];
/** A server that starts, or hangs, would never end by itself. */
const NOT_FOR_EVER = { node: ["--import", "data:text/javascript,setTimeout(process.exit,40000,9).unref()"] };
const HOW_TO_LIFT = "from the stream's metadata";
const newFile = () => join(scratchFolder(), "site.backup");
const expire = ({ streams }) => {
  for (const event of streams.get(STREAM)) event.created -= 120_000;
  streams.setMetadata(STREAM, { $maxAge: 60 });
};

/** A stream that held events once, and stores that would put a new site into it. */
async function usedStream(hide) {
  const double = await startNode();
  for (let n = 0; n < 3; n += 1) double.streams.add(STREAM);
  hide(double);
  return { double, settings: { ...embeddedStores(), eventstore: double.url } };
}

describe("a stream that only reads as empty", () => {
  const file = newFile();
  beforeAll(async () => void (await runSysop((await deskOnDouble()).settings, ["backup", file])));

  test.each([
    ["has been soft-deleted", ({ streams }) => streams.softDelete(STREAM)],
    ["has $maxAge", expire],
  ])("since it %s takes neither a new site nor a restore", async (cause, hide) => {
    const { double, settings } = await usedStream(hide);

    for (const command of [["restore", file], SERVE]) {
      const { code, stderr } = await runSysop(settings, command, NOT_FOR_EVER);
      expect([code, stderr]).toEqual([1, expect.stringContaining(`The stream "sysop-desk" ${cause}`)]);
    }

    const { vault } = await opened({ data: settings.data });
    expect([double.appends, await vault.list({ limit: 1 }), await vault.records.shelves()]).toEqual([
      [],
      [],
      [],
    ]);
  });

  test("ends the start with the cause even if its metadata may not be read", async () => {
    const { double, settings } = await usedStream(expire);
    double.deniesMetadata = true;

    const { code, stderr } = await runSysop(settings, SERVE, NOT_FOR_EVER);

    expect([code, stderr]).toEqual([1, expect.stringContaining("but shows none")]);
    expect(double.appends.length).toBeLessThan(20);
  });

  test("is not said to have taken an append that it numbered otherwise", async () => {
    const { double, settings } = await usedStream(({ streams }) => streams.softDelete(STREAM));
    double.deniesMetadata = true;
    const { log } = await opened(settings);

    await expect(log.append(changeAfter(0, 2))).rejects.toThrow("had been soft-deleted");
  });
});

describe("a site's stream", () => {
  let site;
  const set = (metadata) => site.double.streams.setMetadata(STREAM, metadata);
  beforeAll(async () => {
    site = await deskOnDouble();
    for (const name of "ABC") await site.change(folder(`/${name}`));
  });

  test.each([
    ["$maxAge", 86_400],
    ["$maxCount", 2],
    ["$tb", 1],
  ])("with %s fails a start and verify, which name it and the cure", async (setting, value) => {
    set({ [setting]: value });
    const advice = expect.stringContaining(`Remove ${setting} ${HOW_TO_LIFT}`);

    const start = await runSysop(site.settings, SERVE, NOT_FOR_EVER);

    expect([start.code, start.stderr]).toEqual([1, advice]);
    expect(await site.desk.verify()).toMatchObject({
      ok: false,
      findings: [{ check: "log", problem: advice }],
    });
    set({});
    expect(await site.desk.verify()).toMatchObject({ ok: true });
  });

  test("may have metadata that hides nothing, or that its user may not read", async () => {
    set({ $tb: 0, $cacheControl: 5, $acl: { $r: "sysop" }, note: "Ours" });
    expect(await site.desk.verify()).toMatchObject({ ok: true });
    site.double.deniesMetadata = true;
    expect(await site.desk.verify()).toMatchObject({ ok: true });
    site.double.deniesMetadata = false;
  });

  test("can be backed up while its setting hides nothing yet, with a warning", async () => {
    set({ $maxAge: 86_400 });

    const { code, stderr } = await runSysop(site.settings, ["backup", newFile()]);

    expect([code, stderr]).toEqual([0, expect.stringContaining(`Remove $maxAge ${HOW_TO_LIFT}`)]);
  });

  test("never gives a reader later events, or none, in the place of hidden ones", async () => {
    const { log } = site.stores;
    const replica = new Replica(site.stores, site.desk.rules, site.desk.replica);
    set({ $maxCount: 2 });
    await expect(replica.batchAfter(0)).rejects.toThrow("has $maxCount");
    site.double.streams.softDelete(STREAM);
    await expect(replica.batchAfter(0)).rejects.toThrow("has been soft-deleted");

    set({ $maxCount: 2 });
    site.double.deniesMetadata = true;
    await expect(readWholeChanges(log, { position: 0 }, 10)).rejects.toThrow(
      "position 1: the event is missing",
    );
    const emptied = new Replica({ log: { read: async () => [] } }, site.desk.rules, site.desk.replica);
    await expect(emptied.batchAfter(0)).rejects.toThrow("position 1: the event is missing");
  });
});

describe("under a running site", () => {
  async function running() {
    const site = await deskOnDouble();
    const stops = [];
    site.desk.writer.stopped$.subscribe((reason) => stops.push(reason));
    return { ...site, ...(await monitor(site.desk)), stops };
  }

  test("a setting shows in /health with its cure but without the stream's name, and in /metrics", async () => {
    const { double, health, metrics, change } = await running();
    expect(await metrics()).toMatchObject({ sysop_log_losing_events: 0 });

    double.streams.setMetadata(STREAM, { $maxCount: 2, $maxAge: 600 });

    const [status, body] = await health();
    const detail = expect.stringContaining(`Remove $maxAge and $maxCount ${HOW_TO_LIFT}`);
    expect([status, body.warnings]).toEqual([200, [{ code: "log-losing-events", detail }]]);
    expect(JSON.stringify(body)).not.toMatch(/sysop-desk|127\.0/);
    expect(await metrics()).toMatchObject({ sysop_log_losing_events: 1 });
    await change(folder("/Still writable"));
  });

  test("a soft delete holds writes up and is named, and the site goes on once it is lifted", async () => {
    const { double, desk, health, change, stops } = await running();

    double.streams.softDelete(STREAM);

    await expect(desk.replica.isBehindLog()).rejects.toThrow("has been soft-deleted");
    const warnings = [{ detail: expect.stringContaining("has been soft-deleted") }];
    expect(await health()).toMatchObject([503, { stores: { log: "unavailable" }, warnings }]);
    await expect(change(folder("/Refused"))).rejects.toThrow("has been soft-deleted");
    double.streams.setMetadata(STREAM, {});
    await change(folder("/Taken"));
    expect([(await health())[0], (await desk.verify()).ok, stops]).toEqual([200, true, []]);
  });
});
