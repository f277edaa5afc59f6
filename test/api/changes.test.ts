import { beforeAll, expect, test } from "vitest";
import { folder, page, rename, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";

let site;
let admin;

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
});

const send = (json, key, as = admin) =>
  as.send("POST", "/changes", { json, headers: key && { "Idempotency-Key": key } });

test("each command of a change sees the ones before it, and names what they made by ref", async () => {
  const head = await admin.head();

  const answer = await admin.change(
    folder("/Games", { ref: "games" }),
    { ...page("/x"), parent: "$games", name: "$games" },
    rename("/Games", "Play"),
  );

  const [games, inner] = [await admin.node("/Play"), await admin.node("/Play/$games")];
  expect(answer).toEqual({
    change: String(head + 1),
    position: head + 3,
    results: [{ id: games.id }, { id: inner.id }, {}],
  });
});

test("a refused change names its failing command, and leaves no trace, not even a used id", async () => {
  const before = await admin.make(folder("/Before"));

  const { status, headers, body } = await send({ commands: [folder("/Twice"), folder("/twice")] });

  expect([status, headers.get("content-type"), body.code, body.command]).toEqual([
    409,
    "application/problem+json; charset=utf-8",
    "name-taken",
    1,
  ]);
  expect(await admin.make(folder("/Twice"))).toBe(before.replace(/\d+$/, (entry) => Number(entry) + 1));
});

test("a dry run shows its events and writes nothing; a satisfied request appends nothing", async () => {
  const head = await admin.head();

  const { body } = await send({ commands: [folder("/Maybe")], dryRun: true });

  expect([body.change, body.events.map(({ type, data }) => [type, data.name])]).toEqual([
    null,
    [["NodeCreated", "Maybe"]],
  ]);
  await admin.change(page("/Same", { body: "Text", properties: { topics: ["a"] } }));
  const same = [
    rename("/Same", "Same"),
    set("/Same", { topics: ["a"], price: null }),
    { type: "SetContent", node: "/Same", body: "Text" },
  ];
  expect(await admin.change(...same)).toEqual({ change: null, position: head + 1, results: [{}, {}, {}] });
});

test("a conflict's problem document holds the present values", async () => {
  const id = await admin.make(page("/Shared", { properties: { description: "First" } }));

  const { body } = await send({
    commands: [set(id, { description: "Second" }, { expected: { description: "Start" } })],
  });

  expect([body.code, body.current]).toEqual(["conflict", { description: "First" }]);
});

test("a retry with the same key gets the first answer, at once or after a crash", async () => {
  const request = { commands: [folder("/Once")] };
  const answers = await Promise.all([1, 2, 3].map(async () => (await send(request, "key-1")).body));
  await site.restart({ signal: "SIGKILL" });
  answers.push(
    (await send({ commands: [{ name: "Once", kind: "folder", parent: "/", type: "CreateNode" }] }, "key-1"))
      .body,
  );

  expect(answers).toEqual(
    Array(4).fill({
      change: answers[0].change,
      position: await admin.head(),
      results: [{ id: (await admin.node("/Once")).id }],
    }),
  );
  expect((await send({ commands: [folder("/Other")] }, "key-1")).body.code).toBe("idempotency-key-reused");
  expect((await send(request, "key-1", await site.member("other", { "/": "sysop" }))).body.code).toBe(
    "name-taken",
  );
});

test("the retry of a request that had nothing to do does not overwrite later work", async () => {
  const request = { commands: [set("/Once", { description: null })] };
  const first = (await send(request, "key-2")).body;
  await admin.change(set("/Once", { description: "Later" }));

  expect([first.change, (await send(request, "key-2")).body]).toEqual([null, first]);
  expect((await admin.node("/Once")).properties).toEqual({ description: "Later" });
});

test("many changes at once each get their own position", async () => {
  const head = await admin.head();

  const answers = await Promise.all(
    Array.from({ length: 60 }, (_, index) => admin.change(folder(`/Burst ${index}`))),
  );

  expect(answers.map(({ position }) => position).sort((a, b) => a - b)).toEqual(
    answers.map((_, index) => head + index + 1),
  );
});

test.each([
  ['{"commands": [', "not valid JSON"],
  ["[]", "must be object"],
  ["{}", '"commands" is missing'],
  ['{"commands": [], "force": true}', '"force" is not a known field'],
  ['{"commands": [7]}', 'an object with a "type"'],
  ['{"commands": [{"type": "FoundSite"}]}', '"FoundSite" is not a known command'],
  [
    '{"commands": [{"type": "SetProperties", "node": "/Play", "properties": {"__proto__": {}}}]}',
    'no property "__proto__"',
  ],
  [`{"commands": ${"[".repeat(200_000)}${"]".repeat(200_000)}}`, "nested"],
])("bad input %# gets a problem that names its cause, and appends nothing", async (body, cause) => {
  const head = await admin.head();

  const answer = await admin.send("POST", "/changes", { body });

  expect([answer.status, answer.body.code, answer.body.detail]).toEqual([
    400,
    "invalid",
    expect.stringContaining(cause),
  ]);
  expect(await admin.head()).toBe(head);
});

test.each([
  ["/nodes/root/children?limit=0", 400],
  ["/nodes/root/children?limit=many", 400],
  ["/nodes/root/children?cursor=nonsense", 400],
  ["/nodes/root/children?colour=red", 400],
  ["/nodes/root?at=yesterday", 400],
  ["/nodes/root?at=99999999", 400],
  ["/nodes/%E0%A4%A", 400],
  ["/nodes", 400],
  ["/events?after=99999999", 400],
  ["/events?type=NodeExploded", 400],
  ["/audit?type=NodeExploded", 400],
  ["/changes", 405],
  ["/nothing", 404],
])("GET %s is a problem document with the status %i", async (path, status) => {
  const { headers, body } = await admin.send("GET", path);
  expect([headers.get("content-type"), body.status]).toEqual([
    "application/problem+json; charset=utf-8",
    status,
  ]);
});

test("half of a surrogate pair is mended the same way on every store", async () => {
  const id = await admin.make(folder("/Half \ud83d"));
  expect((await admin.node(id)).name).toBe("Half \ufffd");
});
