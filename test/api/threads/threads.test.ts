import { beforeAll, expect, test } from "vitest";
import { parseXml, read, texts } from "../../site/reader.ts";
import {
  deleteThread,
  merge,
  move,
  moveThread,
  post,
  purge,
  remove,
  reply,
  restoreThread,
  set,
  split,
} from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";
import { layForum } from "./forum.js";

let site;
let admin;
let guest;
beforeAll(async () => {
  site = await serveDesk();
  ({ admin } = site);
  guest = new Session(site);
});

const undo = ({ change }) => ({ type: "Undo", change });
const summaryOf = async ({ change }) =>
  (await admin.get("/audit", { limit: 20 })).items.find((entry) => entry.change === change).summary;

async function pageAt(path) {
  const response = await fetch(site.url + path);
  return {
    status: response.status,
    path: decodeURIComponent(new URL(response.url).pathname),
    text: await response.text(),
  };
}

test("when a first post is moved to a private board, no way out shows a guest any of its thread", async () => {
  const { n, a, secret, first, second } = await layForum(site);

  await admin.change(move(first, secret));

  const paths = [
    `/boards/${a}/threads`,
    `/boards/${a}/threads/${first}`,
    `/threads/${second}`,
    `/nodes/${second}`,
    `/nodes/${a}/children`,
    `/search?q=answer${n}`,
  ];
  const pages = [
    `/site/A${n}`,
    `/site/A${n}?format=atom`,
    `/site/A${n}/[${second}]`,
    `/site/?node=${first}`,
    "/sitemap.xml",
  ];
  const answers = [
    ...(await Promise.all(paths.map(async (path) => JSON.stringify((await guest.send("GET", path)).body)))),
    ...(await Promise.all(pages.map(async (path) => (await pageAt(path)).text))),
  ];
  expect(answers.filter((text) => new RegExp(`Modems${n}|answer${n}|%5B${first}%5D`).test(text))).toEqual([]);
  expect((await admin.get("/search", { q: `answer${n}`, under: secret })).items).toHaveLength(1);
});

test.each([
  ["deleted", []],
  ["purged", [purge]],
])("a thread whose first post is %s keeps its address, subject and marks", async (_, then) => {
  const { n, ann, hal, a, first, second, threadsOn } = await layForum(site);
  await hal.change(set(first, { pinned: true }), post(a, "Newer"));
  await ann.change(remove(first));
  for (const command of then) await admin.change(command(first));

  const closing = await hal.change(set(first, { closed: true }));

  expect((await threadsOn(a))[0]).toMatchObject({
    id: first,
    subject: `Modems${n}`,
    first: { id: second },
    messages: 2,
    pinned: true,
    closed: true,
  });
  const page = await pageAt(`/site/A${n}/[${first}]`);
  expect(page).toMatchObject({
    status: 200,
    path: `/site/A${n}/[${first}]`,
    text: expect.stringContaining(`Modems${n}</h1>`),
  });
  expect([page.text.includes(`answer${n}`), page.text.includes(`opening${n}`)]).toEqual([true, false]);
  expect(texts(parseXml((await read(guest, "/sitemap.xml")).text), "url", "loc").join()).toContain(
    `A${n}/%5B${first}%5D`,
  );
  expect((await admin.send("GET", `/nodes/${first}`)).status).toBe(404);

  await hal.change(undo(closing), set(first, { pinned: null }));
  expect((await threadsOn(a))[1]).toMatchObject({ id: first, pinned: false, closed: false });
});

test("the subject of a purged first post leaves the vault with its author, or with the last message", async () => {
  const subjectOf = (id) => site.desk.replica.site.nodes.get(id).content.subject.id;
  const endings = [
    ({ ann }) => [{ type: "EraseAccount", account: ann.id }],
    ({ first, second }) => [deleteThread(first), purge(second)],
  ];
  for (const ending of endings) {
    const forum = await layForum(site);
    const subject = subjectOf(forum.first);
    await admin.change(remove(forum.first), purge(forum.first));
    expect((await site.desk.vault.texts([subject])).size).toBe(1);

    await admin.change(...ending(forum));

    expect((await site.desk.vault.texts([subject])).size).toBe(0);
    expect((await forum.threadsOn(forum.a)).map((thread) => thread.subject).join()).not.toContain("Modems");
  }
});

test("each of a host's actions is one sentence, and the host undoes it as one", async () => {
  const { n, hal, a, b, first, second, third, threadsOn } = await layForum(site);
  const other = await hal.make(post(b, "Cables"));
  const look = async () =>
    [await threadsOn(a), await threadsOn(b), await admin.all(`/nodes/${a}/children`)].map((items) =>
      items.map(({ id, subject, name, messages, properties }) => ({
        id,
        subject,
        name,
        messages,
        properties,
      })),
    );
  const before = await look();
  const modems = `the thread "Modems${n}"`;

  for (const [command, sentence] of [
    [moveThread(first, b), `Moved ${modems} from /A${n} to /B${n}`],
    [deleteThread(first), `Deleted ${modems} from /A${n}`],
    [split([second, third], "Baud", b), `Split 2 messages off ${modems}, as the thread "Baud" in /B${n}`],
    [merge(first, other), `Merged ${modems} into the thread "Cables" in /B${n}`],
  ]) {
    const done = await hal.change(command);
    expect(await summaryOf(done)).toBe(sentence);
    expect(await look()).not.toEqual(before);

    await hal.change(undo(done));
    expect(await look()).toEqual(before);
  }
});

test("replies that came after a move, a split or a merge go back with what they answer", async () => {
  const { bob, hal, a, b, first, second, third, all, idsIn } = await layForum(site);
  const other = await hal.make(post(b, "Cables"));
  const later = [];

  for (const command of [moveThread(first, b), split([second, third], "Baud", b), merge(first, other)]) {
    const done = await hal.change(command);
    later.push(await bob.make(reply(b, third)));
    const staying = await bob.make(reply(b, other));
    await hal.change(undo(done));

    expect(await idsIn(a, first)).toEqual([...all, ...later]);
    expect(await idsIn(b, other)).toContain(staying);
  }
});

test("an undo leaves another host's later decision, and says who would gain what was written in private", async () => {
  const { hal, a, b, secret, first, second } = await layForum(site);
  const other = await hal.make(post(b, "Cables"));
  const preview = async (done) =>
    await admin.ok("POST", "/changes", { json: { commands: [undo(done)], dryRun: true } });

  const hiding = await hal.change(moveThread(first, secret));
  expect(JSON.stringify((await preview(hiding)).gains)).toContain("everyone");
  await admin.change(moveThread(first, b));
  expect((await preview(hiding)).results[0].conflicts[0].detail).toContain("moved since");

  const splitting = await hal.change(split([second], "Baud", a));
  await admin.change(merge(second, other));
  expect((await preview(splitting)).results[0].conflicts[0].detail).toContain("split or merged since");

  await hal.change(deleteThread(other));
  const restoring = await hal.change(restoreThread(other));
  await admin.change(reply(b, second));
  expect((await preview(restoring)).results[0].conflicts[0].detail).toContain("answered since");
});

test("old addresses of a thread and of its messages lead to them after a move and a merge, with the old board gone", async () => {
  const { n, hal, a, b, first, second, all } = await layForum(site);
  const other = await hal.make(post(b, "Cables"));
  await hal.change(moveThread(first, b), merge(first, other));
  await admin.change(remove(a));

  for (const id of [first, second]) {
    expect(await pageAt(`/site/A${n}/[${id}]`)).toMatchObject({ status: 200, path: `/site/B${n}/[${id}]` });
  }
  expect((await guest.all(`/boards/${a}/threads/${first}`)).map(({ id }) => id)).toEqual([...all, other]);
  expect(await guest.get(`/threads/${first}`)).toMatchObject({ id: other, board: b, messages: 4 });
});

test("a deleted thread is one entry in the trash, and its hosts alone can list it", async () => {
  const { n, bob, hal, a, first } = await layForum(site);

  await hal.change(deleteThread(first));

  expect((await admin.all("/trash", { under: a })).map(({ id }) => id)).toEqual([first]);
  expect(await hal.all(`/boards/${a}/deleted-threads`)).toMatchObject([
    { id: first, subject: `Modems${n}`, messages: 3 },
  ]);
  expect((await bob.send("GET", `/boards/${a}/deleted-threads`)).status).toBe(403);
});

test("threads sort by each column, in pages and both ways", async () => {
  const { n, bob, hal, a, threadsOn } = await layForum(site);
  const zebras = await bob.make(post(a, "zebras"));
  await bob.change(reply(a, zebras));
  await hal.change(post(a, "Äpfel"));
  const by = async (sort, reverse) =>
    (await threadsOn(a, { sort, reverse, limit: 2 })).map(({ subject }) => subject[0]).join("");

  expect([await by("last-post"), await by("replies"), await by("subject"), await by("author")]).toEqual([
    "ÄzM",
    "MzÄ",
    "ÄMz",
    "MzÄ",
  ]);
  expect([await by("replies", true), await by("subject", true)]).toEqual(["ÄzM", "zMÄ"]);
  expect((await threadsOn(a))[1]).toMatchObject({ lastPostBy: `bob${n}`, messages: 2 });
  expect((await guest.send("GET", `/boards/${a}/threads?sort=subject`)).status).toBe(401);
});

test("a subscriber is told of each message that went along, or of the boards if they are many, and of no hidden one", async () => {
  const { bob, hal, a, b, secret, first, second, third } = await layForum(site);
  const toldOf = async (who, command, query) => {
    const { position } = await admin.change(command);
    const { items } = await who.get("/events", { after: position - 1, ...query });
    expect(JSON.stringify(items)).not.toContain("others");
    return items.map(({ type, subject }) => `${type} ${subject}`);
  };

  expect(await toldOf(bob, moveThread(first, b), { under: a })).toEqual([
    `NodeMoved ${first}`,
    ...[first, second, third].map((id) => `NodeLeft ${id}`),
  ]);
  expect(await toldOf(bob, moveThread(first, secret))).toEqual(
    [first, second, third].map((id) => `NodeLeft ${id}`),
  );
  expect(await toldOf(bob, deleteThread(first))).toEqual([]);
  await hal.change(restoreThread(first), ...Array(200).fill(reply(secret, first)));
  expect(await toldOf(bob, moveThread(first, a))).toEqual([
    `NodeMoved ${first}`,
    `NodeEntered ${first}`,
    `NodeEntered ${a}`,
  ]);
});

test("of a reply and a move that race on two processes, the reply ends up with its thread or is refused", async () => {
  const { n, hal, a, b, first, idsIn, threadsOn } = await layForum(site);
  const elsewhere = new Session(await site.secondProcess(), (await site.as(`bob${n}`)).token);
  await elsewhere.ok("POST", "/changes", { json: { commands: [reply(a, first)] } });
  let replies = 0;

  for (const [from, to] of [
    [a, b],
    [b, a],
    [a, b],
  ]) {
    const sending = () => elsewhere.send("POST", "/changes", { json: { commands: [reply(from, first)] } });
    const [one, , two] = await Promise.all([sending(), hal.change(moveThread(first, to)), sending()]);
    replies += [one, two].filter(({ status }) => status === 200).length;
  }

  await admin.change(post(b, "Last"));
  expect(await idsIn(b, first)).toHaveLength(4 + replies);
  expect(await threadsOn(a)).toEqual([]);
});
