import { expect, test } from "vitest";
import { folder } from "../support/commands.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";
import { crashRounds } from "./crash-rounds.js";

test("after kill -9 at random moments, no acknowledged change is lost, doubled or half applied", async () => {
  const { acknowledged } = await crashRounds({ data: scratchFolder() }, { rounds: 4, seed: 9 });
  expect(acknowledged).toBeGreaterThan(8);
});

test("SIGTERM finishes the changes in flight, and exits 0", async () => {
  const site = await startSite();
  const { promise: halfway, resolve: goOn } = withResolvers();
  const json = JSON.stringify({ commands: Array.from({ length: 500 }, (_, index) => folder(`/${index}`)) });
  async function* slowly() {
    yield Buffer.from(json.slice(0, 100));
    await halfway;
    yield Buffer.from(json.slice(100));
  }
  const inFlight = site.admin.send("POST", "/changes", { body: slowly() });
  await site.admin.change(folder("/Witness"));

  const exited = site.stop("SIGTERM");
  await expect.poll(() => site.guest.head().catch(() => "closed"), { timeout: 4000 }).toBe("closed");
  goOn();

  expect([(await inFlight).status, await exited]).toEqual([200, 0]);
  await site.start();
  expect((await site.admin.names("root", { limit: 1000 })).length).toBe(501);
});

function withResolvers() {
  const result = {};
  result.promise = new Promise((resolve) => Object.assign(result, { resolve }));
  return result;
}
