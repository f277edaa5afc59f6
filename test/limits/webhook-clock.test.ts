import { expect, test } from "vitest";
import { WebhookShelf } from "../../api/webhooks/webhook.ts";
import { folder } from "../support/commands.js";
import { startReceiver } from "../support/receiver.ts";
import { serveDesk } from "../support/served-desk.ts";

const TOMORROW = Date.now() + 24 * 3600_000;
const failure = { at: new Date(TOMORROW).toISOString(), ok: false };

test.each([
  ["a lease", { lease: { holder: "another process", until: TOMORROW } }],
  ["a pause after a failure", { deliveries: [failure], failures: 1, retryAt: TOMORROW + 500 }],
])("%s that a wrong clock dated ahead does not hold a webhook up", async (_, leftBehind) => {
  const [{ desk, admin }, receiver] = [await serveDesk(), await startReceiver()];
  const { id } = await admin.ok("POST", "/webhooks", { json: { url: receiver.url, types: ["NodeCreated"] } });
  const shelf = new WebhookShelf(desk.vault.records, desk.replica.site);
  await expect
    .poll(() => shelf.all(), { timeout: 10_000 })
    .toMatchObject([{ after: desk.replica.head.position }]);
  await shelf.update(id, () => leftBehind);

  await admin.change(folder("/News"));

  await expect.poll(() => receiver.accepted.length, { timeout: 10_000 }).toBe(1);
});
