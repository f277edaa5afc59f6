import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RandomEditor, randomMoves, seeded } from "../support/edits/random-edits.js";
import { eventually } from "../support/eventually.ts";
import { atEnd, scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

function startMirror(url, key, file) {
  const env = { ...process.env, SYSOP_URL: url, SYSOP_KEY: key };
  const child = spawn(process.execPath, ["docs/examples/mirror/mirror.js", file], { env, stdio: "inherit" });
  const exited = once(child, "exit");
  const stop = () => child.kill() && exited;
  atEnd(stop);
  return stop;
}

/** A change of the sysops' notes raises a node's version, and the feed keeps it from everybody else. */
async function nodesWithNotes(admin) {
  const events = await admin.events({ type: "PropertiesSet" });
  return new Set(events.filter(({ data }) => "notes" in data.to).map(({ subject }) => subject));
}

const byId = (nodes, withNotes) =>
  Object.fromEntries(
    nodes.map(({ id, kind, name, parent, order, properties, version, target }) => [
      id,
      { kind, name, parent, order, properties, version: withNotes.has(id) ? undefined : version, target },
    ]),
  );

test("the mirror example equals what its restricted account may open, through random edits and rights changes", async () => {
  const sizes = new Set();
  const property = fc.asyncProperty(randomMoves(320), async (moves) => {
    const site = await startSite();
    const { admin } = site;
    await admin.change({ type: "CreateGroup", name: "crew" });
    const sessions = { admin, robot: await site.member("robot"), other: await site.member("other") };
    const { key } = await admin.ok("POST", "/keys", { json: { account: "robot", name: "Mirror" } });
    const file = join(scratchFolder(), "mirror.json");
    const copy = () => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {});
    const editor = new RandomEditor(["robot", "other"], { rightsWeight: 3 });
    let stop = startMirror(site.url, key, file);
    await eventually(() => copy().position).toBeDefined();

    for (const [index, move] of moves.entries()) {
      await editor.send(sessions, move);
      // For half of each round the mirror is down, and must make sense of the changes long afterwards.
      if (index % 40 === 19) await stop();
      if (index % 40 !== 39) continue;
      stop = startMirror(site.url, key, file);
      await eventually(() => copy().position).toBe(String(await admin.head()));
      const ids = ["root", ...(await admin.walk()).map(({ id }) => id)];
      const { items } = await sessions.robot.get("/nodes", { ids: ids.join() });
      const seen = items.filter((node) => node && node.level !== "viewer" && node.target !== null);
      const withNotes = await nodesWithNotes(admin);
      expect(byId(copy().nodes, withNotes)).toEqual(byId(seen, withNotes));
      sizes.add(ids.length - seen.length);
    }
    await stop();
  });

  await fc.assert(property, seeded(Number(process.env.SEED ?? 3), 1));
  expect(Math.max(...sizes)).toBeGreaterThan(3);
}, 300_000);
