import { beforeEach, expect, test } from "vitest";
import { createWebhook } from "../../commands/integrations/create-webhook.ts";
import { redirectWebhook } from "../../commands/integrations/redirect-webhook.ts";
import { given, internal, refused, withFacts } from "../support/given.ts";

const REMOVAL = { type: "RemoveWebhook", webhook: "hook" };

let site;
let redirection;

beforeEach(async () => {
  site = await given();
  await site.admin.change(
    internal(createWebhook, { webhook: "hook", account: "user", url: "https://a.invalid" }),
  );
  const record = { v: 2, id: "hook", account: site.as("user").id };
  redirection = internal(redirectWebhook, { url: "https://b.invalid" }, record);
});

test("only an administrator redirects a webhook, and only until it has been removed", async () => {
  expect(await site.as("manager").decide(redirection)).toEqual(refused("forbidden", "Changing a webhook"));
  expect(await site.admin.outcome(redirection)).toBe("ok");

  await site.admin.change(REMOVAL);

  expect(await site.admin.outcome(redirection)).toBe("not-found");
});

test("the right to remove a webhook is checked again when the change is decided", async () => {
  expect(await site.as("manager").outcome(withFacts(REMOVAL, null))).toBe("forbidden");
});

test("neither an unknown webhook nor a webhook named as a key can be ended", async () => {
  expect(await site.admin.decide({ ...REMOVAL, webhook: "other" })).toEqual(
    refused("not-found", "no such webhook"),
  );
  expect(await site.admin.decide({ type: "RevokeApiKey", key: "hook" })).toEqual(
    refused("not-found", "no such key"),
  );
});
