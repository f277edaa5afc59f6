import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { Client } from "../../../client/index.ts";
import { emptyStores } from "../../support/backend.ts";
import { folder } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { runSysop } from "../../support/process.js";
import { startReceiver } from "../../support/receiver.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { openStream } from "../history/event-stream.ts";

const PATIENCE_MS = 60_000;

// One site is backed up, goes on, and is then restored. `old` is what its subscribers had by then.
const old = {};
const clients = {};
const hooks = {};
let site;
let admin;

const answerTo = (query, headers) => admin.send("GET", `/events?${new URLSearchParams(query)}`, { headers });
const bookmarkNow = async () => (await admin.get("/events", { bookmarks: true })).bookmark;
const namesAt = ({ receiver }) => receiver.accepted.map(({ event }) => event.data.name ?? event.type);

beforeAll(async () => {
  site = await serveDesk();
  admin = site.admin;
  for (const [name, types] of [["filtered", ["NodeCreated"]], ["all"]]) {
    const receiver = await startReceiver();
    hooks[name] = {
      receiver,
      ...(await admin.ok("POST", "/webhooks", { json: { url: receiver.url, types } })),
    };
  }
  old.backedUp = (await admin.change(folder("/Kept"))).position;
  old.early = await bookmarkNow();
  for (const { id } of Object.values(hooks)) {
    await vi.waitUntil(async () => (await admin.get(`/webhooks/${id}`)).lag === 0, PATIENCE_MS);
  }
  const [file, stores] = [join(scratchFolder(), "site.backup"), await emptyStores()];
  await runSysop(site.stores, ["backup", file]);

  old.head = (await admin.change(folder("/Lost 1"), folder("/Lost 2"))).position;
  old.late = await bookmarkNow();
  const stream = await openStream(admin, { after: old.head - 1, bookmarks: true });
  await stream.reaches(2);
  old.frame = stream.frames[1].id;
  // The live client reconnects only when a test lets it, which so decides how far the log has grown.
  let gate = Promise.resolve();
  const gated = (...request) => gate.then(() => fetch(...request));
  for (const name of ["live", "polling", "reading"]) {
    clients[name] = new Client({ url: site.url, token: admin.token, fetch: name === "live" ? gated : fetch });
    await clients[name].events();
  }
  await new Promise((onBookmark) => {
    old.liveError = new Promise((error) =>
      clients.live.feed({ after: old.head, onBookmark }).subscribe({ error }),
    );
  });
  gate = new Promise((resolve) => Object.assign(old, { letLiveReconnect: resolve }));
  for (const hook of Object.values(hooks))
    await vi.waitUntil(() => namesAt(hook).includes("Lost 2"), PATIENCE_MS);

  await site.stop();
  await runSysop(stores, ["restore", file]);
  site = await serveDesk({ stores, port: site.port });
});

describe("while the restored log is shorter than a subscriber's position", () => {
  test("a bare position and a bookmark are both told how far the log went back", async () => {
    for (const after of [old.head, old.late]) {
      expect(await answerTo({ after })).toMatchObject({
        status: 409,
        body: { code: "log-rewound", head: old.backedUp, restoredTo: old.backedUp },
      });
    }
  });

  test("a client that only reads is told once, and then works", async () => {
    await expect(clients.reading.node("/Kept")).rejects.toMatchObject({ code: "log-rewound" });
    expect((await clients.reading.node("/Kept")).name).toBe("Kept");
  });
});

describe("once the restored log has grown past it", () => {
  beforeAll(() => admin.change(folder("/New 1"), folder("/New 2"), folder("/New 3")));

  test("a page and a stream refuse a bookmark of the lost part", async () => {
    const stream = await answerTo({}, { Accept: "text/event-stream", "Last-Event-ID": old.frame });

    expect([(await answerTo({ after: old.late })).body.code, stream.body.code]).toEqual([
      "log-rewound",
      "log-rewound",
    ]);
  });

  test("a bookmark from before the backup still holds, and a bare position still works", async () => {
    const namesAfter = async (after) => (await answerTo({ after })).body.items.map(({ data }) => data.name);

    expect(await namesAfter(old.early)).toEqual(["New 1", "New 2", "New 3"]);
    expect(await namesAfter(old.head)).toEqual(["New 3"]);
  });

  test("the client's feed and its pages fail, though they were given bare positions", async () => {
    old.letLiveReconnect();

    expect(await old.liveError).toMatchObject({ status: 409, code: "log-rewound" });
    await expect(clients.polling.events({ after: old.head })).rejects.toMatchObject({ code: "log-rewound" });
  });

  test("a webhook is told, and no new event bears the webhook-id of a lost one", async () => {
    const [before, after] = [
      ["Kept", "Lost 1", "Lost 2"],
      ["New 1", "New 2", "New 3"],
    ];
    await eventually(() => namesAt(hooks.all)).toEqual([...before, "LogRewound", ...after]);
    await eventually(() => namesAt(hooks.filtered)).toEqual([...before, ...after]);

    expect(hooks.all.receiver.accepted[3].event.data.position).toBe(old.backedUp);
    expect(new Set(hooks.filtered.receiver.accepted.map(({ headers }) => headers["webhook-id"])).size).toBe(
      6,
    );
    expect((await admin.get(`/webhooks/${hooks.filtered.id}`)).rewoundTo).toBe(old.backedUp);
  });
});

test("on a site that was never restored, a position past the end is a mistake, but another site's bookmark is not", async () => {
  const { admin: other } = await serveDesk();

  expect(await other.outcomeOfGet("/events", { after: 999 })).toBe("invalid");
  expect(await other.outcomeOfGet("/events", { after: `1~${"0".repeat(16)}` })).toBe("log-rewound");
  expect(await other.outcomeOfGet("/events", { after: "1~0" })).toBe("invalid");
});
