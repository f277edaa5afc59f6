import { beforeAll, expect, test } from "vitest";
import { afterFailure } from "../../../api/webhooks/retry.ts";
import { rewindWebhooks } from "../../../api/webhooks/rewind.ts";
import { folder } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { startReceiver } from "../../support/receiver.ts";
import { serveDesk } from "../../support/served-desk.ts";

const NOW = Date.parse("2030-01-01T00:00:00Z");

let site;
let admin;

beforeAll(async () => {
  site = await serveDesk();
  admin = site.admin;
});

async function hookTo(answer) {
  const receiver = Object.assign(await startReceiver(), answer && { answer });
  const json = { url: receiver.url, types: ["NodeCreated", "LogRewound"] };
  const { id } = await admin.ok("POST", "/webhooks", { json });
  const { records } = site.desk.vault;
  return {
    receiver,
    path: `/webhooks/${id}`,
    state: () => admin.get(`/webhooks/${id}`),
    heard: () => receiver.accepted.map(({ event }) => event.data.name ?? event.type),
    /** As if the vault were from a later moment than the log. */
    async alter(fields) {
      await admin.ok("PATCH", `/webhooks/${id}`, { json: { paused: true } });
      await eventually(async () => (await records.get("webhooks", id)).lease).toBeUndefined();
      await records.put({
        shelf: "webhooks",
        key: id,
        value: { ...(await records.get("webhooks", id)), ...fields },
      });
    },
  };
}

test.each([
  ["120", 120_000],
  ["Tue, 01 Jan 2030 00:10:00 GMT", 600_000],
  ["Tue Jan  1 00:10:00 2030", 600_000],
  ["9".repeat(60), 24 * 3600_000],
  ...[undefined, "0", "-5", "2031.5", "Soon", "Mon, 01 Jan 2001 00:00:00 GMT"].map((header) => [header, 500]),
])("Retry-After: %s makes the next attempt wait %i ms", (retryAfter, wait) => {
  expect(afterFailure(0, { status: 503, retryAfter }, NOW).retryAt).toBe(NOW + wait);
});

test("a receiver's Retry-After is honoured", async () => {
  const hook = await hookTo((response) => response.writeHead(429, { "Retry-After": "3600" }).end());
  await admin.change(folder("/Busy"));
  await eventually(async () => (await hook.state()).state).toBe("failing");

  const [{ at, retryAfter }] = await admin.all(`${hook.path}/deliveries`);
  expect(Date.parse((await hook.state()).retryAt) - Date.parse(at)).toBeGreaterThanOrEqual(3600_000);
  expect([retryAfter, hook.receiver.attempts.length]).toEqual(["3600", 1]);
});

test("410 pauses a webhook, which loses nothing once it is resumed", async () => {
  const hook = await hookTo((response) => response.writeHead(410).end());
  await admin.change(folder("/First"), folder("/Second"));
  await eventually(hook.state).toMatchObject({ paused: true, state: "paused", pausedBecause: "gone" });
  expect(hook.receiver.attempts).toHaveLength(1);

  hook.receiver.answer = (response) => response.end();
  expect(await admin.ok("PATCH", hook.path, { json: { paused: false } })).not.toHaveProperty("pausedBecause");
  await eventually(hook.heard).toEqual(["First", "Second"]);
});

test.each([
  ["past the log's end", { after: 9999 }],
  ["at an event that the log no longer holds", { seen: { position: 3, hash: "of another log" } }],
])("a webhook whose cursor is %s pauses until it is replayed", async (name, cursor) => {
  const hook = await hookTo();
  await hook.alter({ ...cursor, paused: false });
  const { position } = await admin.change(folder(`/${name}`));

  await eventually(hook.state).toMatchObject({ paused: true, pausedBecause: "log-rewound" });
  expect((await admin.send("PATCH", hook.path, { json: { paused: false } })).body.code).toBe("log-rewound");
  await admin.ok("POST", `${hook.path}/replay`, { json: { after: position - 1 } });
  await eventually(hook.heard).toEqual(["LogRewound", name]);
});

test("a restore takes back a cursor that was copied later than the log", async () => {
  const hook = await hookTo();
  await hook.alter({ after: 9999 });

  await rewindWebhooks(site.desk.vault.records, site.desk.replica.head);

  await admin.change(folder("/After"));
  await admin.ok("PATCH", hook.path, { json: { paused: false } });
  await eventually(hook.heard).toEqual(["LogRewound", "After"]);
});
