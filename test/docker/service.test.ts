import { expect, inject, test } from "vitest";
import { embeddedStores } from "../support/backend.ts";
import { page } from "../support/commands.js";
import { ADMIN_PASSWORD, runSysop } from "../support/process.js";
import { Session } from "../support/session.js";

test("the image serves the editor and the API, and keeps the site in the two servers", async () => {
  const { sysop: url, eventstore, mongodb } = inject("servers");
  const admin = await Session.signIn({ url }, "admin", ADMIN_PASSWORD);

  const { position } = await admin.change(page("/Welcome", { body: "Hello" }));

  expect(await admin.names("root")).toEqual(["Welcome"]);
  expect((await fetch(url)).headers.get("content-type")).toContain("text/html");
  const verified = await runSysop({ ...embeddedStores(), eventstore, mongodb }, ["verify", "--json"]);
  expect(verified.json).toMatchObject({ ok: true, position });
});
