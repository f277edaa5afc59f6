import { CloudEvent } from "cloudevents";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import {
  board,
  delegate,
  folder,
  link,
  makePrivate,
  move,
  page,
  post,
  remove,
  rename,
  restore,
  set,
} from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { startSite } from "../../support/site.ts";
import { openStream } from "./event-stream.ts";

let site;
let admin;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await admin.change(folder("/Watched"), folder("/Other"));
});

const brief = (events) => events.map(({ type, subject }) => [type, subject]);

test("an administrator's feed is the whole log, as CloudEvents", async () => {
  const { change } = await admin.change(board("/Other/Board"), post("/Other/Board", "Hello"));

  const events = await admin.events({ limit: 2 });

  expect(events.map(({ id }) => Number(id))).toEqual(
    Array.from({ length: await admin.head() }, (_, index) => index + 1),
  );
  expect(events.at(-2)).toMatchObject({
    type: "NodeCreated",
    subject: (await admin.node("/Other/Board")).id,
    change,
    actor: "1",
  });
  for (const event of events) expect(new CloudEvent(event, true).validate()).toBe(true);
});

test("with 16 writers, a filtered subscriber that is cut off at random gets exactly the matching events, in order", async () => {
  const filter = { under: "/Watched", type: "NodeCreated,NodeRenamed" };
  const writers = Array.from({ length: 16 }, async (_, writer) => {
    for (let index = 0; index < 15; index += 1) {
      const path = `${index % 3 ? "/Watched" : "/Other"}/${writer}-${index}`;
      await admin.change(folder(path), set(path, { description: "x" }), rename(path, `${writer} ${index}`));
    }
  });
  let isWriting = true;
  const written = Promise.all(writers).finally(() => {
    isWriting = false;
  });

  const received = [];
  let lastId = "0";
  // A cut after 0 frames falls just as the stream opens; one that is never reached falls on a live, idle stream.
  const cuts = fc.sample(fc.nat(12), { seed: 16, numRuns: 400 });
  for (let round = 0; isWriting || round < 10; round += 1) {
    const stream = await openStream(admin, filter, lastId);
    await Promise.race([stream.reaches(cuts[round % cuts.length]), written]);
    stream.close();
    const kept = stream.frames.slice(0, cuts[round % cuts.length]);
    received.push(...kept.flatMap(({ event }) => event ?? []));
    lastId = kept.at(-1)?.id ?? lastId;
  }
  await written;
  const last = await openStream(admin, filter, lastId);
  const head = String(await admin.head());
  await eventually(() => last.frames.at(-1)?.id ?? lastId).toBe(head);

  const matching = await admin.events(filter);
  expect(matching.length).toBe(1 + 16 * 10 * 2);
  expect([...received, ...last.events()]).toEqual(matching);
});

test("a heartbeat carries the position past events that were filtered out", async () => {
  const stream = await openStream(admin, { under: "/Watched", after: await admin.head() });

  const { position } = await admin.change(folder("/Other/Unwatched"));

  await eventually(() => stream.frames.at(-1)).toEqual({ id: String(position) });
  expect(stream.events()).toEqual([]);
});

test("rights apply at once to an open stream, which is told what leaves and enters its sight", async () => {
  const member = await site.member("member");
  const [area, inner, pointer] = (
    await admin.change(folder("/Area"), page("/Area/Inner"), link("/Area/Inner", "/Other"))
  ).results.map(({ id }) => id);
  const start = await admin.head();
  const stream = await openStream(member, { after: start });
  const told = async (commands, expected) => {
    const before = stream.events().length;
    const { position } = await admin.change(...commands);
    await eventually(() => stream.frames.at(-1)?.id).toBe(String(position));
    expect(brief(stream.events().slice(before))).toEqual(expected);
  };

  await told(
    [makePrivate(area)],
    [
      ["NodeLeft", area],
      ["NodeLeft", pointer],
    ],
  );
  await told([set(inner, { description: "Unseen" }), folder("/Area/Unseen")], []);
  await told(
    [delegate(area, "member", "observer")],
    [
      ["TokenSet", area],
      ["NodeEntered", area],
      ["NodeEntered", pointer],
    ],
  );
  await told(
    [remove(inner)],
    [
      ["NodeDeleted", inner],
      ["NodeLeft", pointer],
    ],
  );
  await told(
    [restore(inner)],
    [
      ["NodeRestored", inner],
      ["NodeEntered", pointer],
    ],
  );
  await told(
    [{ type: "Revoke", node: area, account: "member" }],
    [
      ["NodeLeft", area],
      ["NodeLeft", pointer],
    ],
  );
  await told(
    [rename(inner, "Out"), move(inner, "/Other")],
    [
      ["NodeMoved", inner],
      ["NodeEntered", inner],
      ["NodeEntered", pointer],
    ],
  );

  expect(
    stream
      .events()
      .slice(0, 2)
      .map(({ id }) => id),
  ).toEqual([`${start + 1}.1`, `${start + 1}.2`]);
  const moved = await admin.head();
  expect(stream.frames.slice(-4).map(({ id }) => id)).toEqual(
    [".0", ".1", ".2", ""].map((part) => moved + part),
  );
  const resumed = await openStream(member, {}, `${moved}.0`);
  await eventually(() => brief(resumed.events())).toEqual([
    ["NodeEntered", inner],
    ["NodeEntered", pointer],
  ]);

  await admin.change({ type: "DisableAccount", account: "member" });
  await stream.ended;
});

test("a node that moves into or out of a watched subtree enters or leaves", async () => {
  const id = await admin.make(folder("/Other/Wanderer"));
  const after = await admin.head();

  await admin.change(move(id, "/Watched"));
  await admin.change(move(id, "/Other"));

  expect(brief(await admin.events({ after, under: "/Watched" }))).toEqual([
    ["NodeMoved", id],
    ["NodeEntered", id],
    ["NodeMoved", id],
    ["NodeLeft", id],
  ]);
});

test("an outsider's feed holds nothing of a private board, not even its id", async () => {
  const outsider = await site.member("outsider");
  const after = await admin.head();

  await admin.change(
    board("/zanzibar", { dataSet: 2 }),
    post("/zanzibar", "zanzibar"),
    link("/zanzibar", "/Other"),
  );
  await admin.change(folder("/Also"), makePrivate("/Also"));
  await admin.change(move("/zanzibar", "/Also"), remove("/Also"));

  expect(await outsider.events({ after })).toEqual([]);
});

test("for a reader that takes nothing, events wait in the log and not in the server's memory", async () => {
  const reader = await site.member("slow");
  const id = await admin.make(folder("/Heavy"));
  const after = await admin.head();
  const response = await reader.fetch("GET", `/events?after=${after}`, {
    headers: { Accept: "text/event-stream" },
  });
  const description = "x".repeat(60_000);
  for (let round = 0; round < 60; round += 1) {
    await admin.change(
      ...Array.from({ length: 10 }, (_, index) =>
        folder(`/Heavy/${round} ${index}`, { properties: { description } }),
      ),
    );
  }

  // Whatever had been read ahead would still arrive. What was left in the log is now hidden.
  await admin.change(makePrivate(id));

  let [created, text] = [0, ""];
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const frames = (text + chunk).split("\n\n");
    text = frames.pop();
    created += frames.filter((frame) => frame.includes("NodeCreated")).length;
    if (frames.some((frame) => frame.includes("NodeLeft"))) break;
  }
  expect(created).toBeGreaterThan(0);
  expect(created).toBeLessThan(400);
});
