import { beforeAll, expect, test } from "vitest";
import { createApiKey } from "../../commands/integrations/create-api-key.ts";
import { folder, folders, set } from "../support/commands.js";
import { openTestDesk } from "../support/desk.ts";
import { refused } from "../support/given.ts";

let desk;
let caller;

beforeAll(async () => {
  desk = await openTestDesk({ limits: { changeCommands: 2, changeBytes: 8000 } });
  caller = { account: desk.replica.site.logins.get("admin") };
});

test("a change is limited in its commands and in its bytes", async () => {
  const long = { properties: { notes: "x".repeat(4000) } };

  expect(await desk.admin.submit(...folders("/A", "/B", "/C"))).toEqual(
    refused("too-large", "changeCommands"),
  );
  expect(await desk.admin.submit(folder("/A", long), folder("/B", long))).toEqual(
    refused("too-large", "changeBytes"),
  );
});

test("commands that are nested too deeply are refused before an idempotency key is matched to them", async () => {
  const commands = [set("/", { topics: JSON.parse("[".repeat(20_000) + "]".repeat(20_000)) })];

  expect(await desk.changes.submit({ caller, commands, idempotencyKey: "key" })).toEqual(
    refused("invalid", "nested"),
  );
});

test("a change is refused if its API key was revoked while it was on its way", async () => {
  const command = { key: "robot", account: "admin", name: "Robot" };
  await desk.writer.enqueue({ caller, commands: [{ definition: createApiKey, command }] });
  await desk.admin.change({ type: "RevokeApiKey", key: "robot" });

  const outcome = await desk.changes.submit({
    caller: { ...caller, key: "robot" },
    commands: [folder("/Late")],
  });

  expect(outcome).toEqual(refused("unauthenticated", "has been revoked"));
});

test("a job that meets a fault ends as failed, and tells the fault", async () => {
  const steps = () => {
    throw new Error("Out of order");
  };

  const { finished } = await desk.jobs.start({ caller, plan: { kind: "Test", steps } });

  expect(await finished).toMatchObject({ state: "failed", refusal: refused("internal", "Out of order") });
});
