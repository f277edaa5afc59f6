import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { cleanName, foldName } from "../../domain/tree/names.ts";
import { board, folder, makePrivate } from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { exportFile, freshPath, importFile, treeUnder } from "./transfer.ts";

const SEEDED = { seed: 7, numRuns: Number(process.env.SYSOP_RUNS ?? 25), endOnFailure: true };

let admin;

beforeAll(async () => {
  ({ admin } = await startSite());
});

const AWKWARD = [
  ..."=+-@'\",;|#>/\\[] \t\n",
  " > ",
  "json:",
  "=?utf-8?q?x?=",
  "\nFrom me\n",
  "\n>From ",
  "1,234",
  "name",
];
const piece = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: "grapheme", maxLength: 4 }));
const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(""));
const anyText = fc.oneof(text, fc.string({ unit: "binary" }), fc.constant("a\r\nb\0"));
const name = text.map(cleanName).filter((cleaned) => typeof cleaned === "string");
const upload = fc.record({ bytes: fc.uint8Array({ maxLength: 300 }), name });

const properties = fc.record(
  {
    description: anyText,
    notes: text,
    topics: fc.array(text, { maxLength: 3 }),
    price: fc.oneof(fc.double({ min: 0, max: 1e30, noNaN: true }), fc.constant(1.234)),
  },
  { requiredKeys: [] },
);

const message = fc.record({
  subject: text,
  body: fc.oneof(text, fc.constant("long ".repeat(300))),
  replyTo: fc.option(fc.nat()),
  author: fc.option(name),
  attachments: fc.array(upload, { maxLength: 2 }),
});

const node = fc.record({
  kind: fc.constantFrom("folder", "folder", "board", "friends", "room", "page", "download", "link"),
  pick: fc.nat(),
  isPrivate: fc.integer({ min: 0, max: 9 }).map((digit) => digit === 0),
  name,
  properties,
  body: anyText,
  file: upload,
  messages: fc.array(message, { maxLength: 3 }),
});
const tree = fc.uniqueArray(node, { minLength: 3, maxLength: 14, selector: (one) => foldName(one.name) });

async function uploaded({ bytes, name }) {
  const headers = { "Content-Type": "image/png" };
  return (await admin.ok("POST", `/content?${new URLSearchParams({ name })}`, { body: bytes, headers })).id;
}

async function postAll(to, messages) {
  const ids = [];
  for (const { subject, body, replyTo, author, attachments } of messages) {
    const fields = {
      board: to,
      subject,
      body,
      replyTo: replyTo === null ? undefined : ids[replyTo % ids.length],
    };
    const imported = author && {
      type: "ImportMessage",
      author,
      date: new Date().toISOString(),
      attachments: await Promise.all(attachments.map(uploaded)),
    };
    ids.push(await admin.make({ type: "PostMessage", ...fields, ...imported }));
  }
}

const PARENTS = { board: ["folder", "board"], link: ["folder", "board"], page: ["folder", "page"] };

async function build(nodes, { withMessages }) {
  const top = freshPath();
  const made = [{ kind: "folder", id: await admin.make(folder(top)) }];
  for (const { pick, name, properties, ...wanted } of nodes) {
    const kind = wanted.kind === "friends" ? "board" : wanted.kind;
    const parents = made.filter((one) => (PARENTS[kind] ?? ["folder"]).includes(one.kind));
    const parent = parents[pick % parents.length].id;
    if (kind === "link") {
      // Some would make a cycle, and are refused.
      const linking = { type: "LinkNode", ref: "l", node: made[(pick >> 4) % made.length].id, parent, name };
      await admin.outcome(linking, { type: "SetProperties", node: "$l", properties });
      continue;
    }
    const body = kind === "page" ? wanted.body : undefined;
    const content = kind === "download" ? await uploaded(wanted.file) : undefined;
    const dataSet = wanted.kind === "friends" ? 2 : undefined;
    const id = await admin.make({
      type: "CreateNode",
      parent,
      kind,
      name,
      properties,
      body,
      content,
      dataSet,
    });
    if (wanted.isPrivate && !dataSet) await admin.change(makePrivate(id));
    if (kind === "board" && withMessages) await postAll(id, wanted.messages);
    made.push({ kind, id });
  }
  return top;
}

/** Elsewhere the export gives an equal tree, and there as at its origin it changes nothing more. */
async function expectRoundTrip(top, format, withContent) {
  const copy = freshPath();
  const bytes = await exportFile(admin, top, format);

  await importFile(admin, bytes, copy);

  expect(await treeUnder(admin, copy, { withContent })).toEqual(await treeUnder(admin, top, { withContent }));
  const head = await admin.head();
  for (const into of [top, copy]) await importFile(admin, bytes, into);
  expect(await admin.head()).toBe(head);
}

test("csv gives back an equal tree", async () => {
  const holds = async (nodes) => expectRoundTrip(await build(nodes, { withMessages: false }), "csv", false);
  await fc.assert(fc.asyncProperty(tree, holds), SEEDED);
});

test("json gives back an equal tree, with its content and messages", async () => {
  const holds = async (nodes) => expectRoundTrip(await build(nodes, { withMessages: true }), "json", true);
  await fc.assert(fc.asyncProperty(tree, holds), SEEDED);
});

test("mbox gives back equal threads, with their texts and attachments", async () => {
  const holds = async (messages) => {
    const top = freshPath();
    await postAll(await admin.make(board(top)), messages);
    await expectRoundTrip(top, "mbox", true);
  };
  await fc.assert(fc.asyncProperty(fc.array(message, { minLength: 1, maxLength: 10 }), holds), SEEDED);
});
