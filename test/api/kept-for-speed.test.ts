import { beforeAll, expect, test } from "vitest";
import { board, folder, makePrivate, post, remove, reply, setBody } from "../support/commands.js";
import { startSite } from "../support/site.ts";

// One process makes a change. Another, which has the old answers in memory, must give none of them again.
let one;
let other;
let reader;
let made = 0;
beforeAll(async () => {
  one = await startSite();
  reader = await one.member("reader");
  other = await startSite({ stores: one.stores });
  await one.admin.change({ type: "Grant", node: "/", group: "everyone", level: "observer" });
});

async function warmThread() {
  const login = `writer${++made}`;
  const writer = await one.member(login);
  const talk = await one.admin.make(board(`/Talk${made}`));
  const thread = await one.admin.make(post(talk, "Opening", "By the owner"));
  const { results, position } = await writer.change(reply(talk, thread, "marker", { format: "markdown" }));

  /** All that a guest and a member get from a process, once that has reached a position. */
  const readAt = async (site, reached) => {
    await site.guest.ok("GET", "/nodes/root", { headers: { "Sysop-Position": String(reached) } });
    const paths = [
      `/site?node=${thread}`,
      `/site?node=${talk}`,
      "/site",
      `/api/v1/boards/${talk}/threads/${thread}`,
      `/api/v1/boards/${talk}/threads`,
    ];
    const pages = [{}, { Cookie: `sysop_sign_in=${reader.token}` }].flatMap((headers) =>
      paths.map(async (path) => (await fetch(site.url + path, { headers })).text()),
    );
    return (await Promise.all(pages)).join();
  };
  for (const site of [one, other, one, other]) expect(await readAt(site, position)).toContain("marker");
  return { login, writer, talk, thread, message: results[0].id, readAt };
}

test.each([
  ["an edit", ({ writer, message }) => writer.change(setBody(message, "Second thoughts"))],
  ["a deletion", ({ message }) => one.admin.change(remove(message))],
  ["a loss of rights", ({ talk }) => one.admin.change(makePrivate(talk))],
  ["an erasure", ({ login }) => one.admin.change({ type: "EraseAccount", account: login })],
])("nothing that is kept for speed outlives %s, on any process", async (_, change) => {
  const thread = await warmThread();

  const { position } = await change(thread);

  for (const site of [other, one]) expect(await thread.readAt(site, position)).not.toContain("marker");
});

test("a post that was rendered before shows its author's new name, and the replies that came since", async () => {
  const { writer, login, talk, thread, readAt } = await warmThread();

  const answered = await one.admin.change(reply(talk, thread, "latecomer"));
  expect(
    (await readAt(other, answered.position)).match(/property="text"[^>]*><div class="plain">latecomer/g),
  ).toHaveLength(2);
  const { position } = await writer.change({
    type: "SetDisplayName",
    account: login,
    displayName: "Renamed Person",
  });

  for (const site of [other, one]) {
    const pages = await readAt(site, position);
    expect(pages.match(/<bdi property="name">Renamed Person</g)).toHaveLength(2);
    expect(pages).not.toContain(`<bdi property="name">${login}<`);
  }
});

test("a post that was rendered for one reader gives another neither its hidden path nor its author's address", async () => {
  const { results } = await one.admin.change(
    folder("/Skunkworks"),
    board("/Skunkworks/Open"),
    makePrivate("/Skunkworks"),
  );
  const open = results[1].id;
  const outsider = await one.member("outsider", { [open]: "observer" });
  await one.admin.change({ type: "Grant", node: open, group: "everyone", level: "observer" });
  const mail = {
    type: "ImportMessage",
    board: open,
    subject: "Old",
    body: "Ask anna@example.org",
    author: "Anna",
  };
  const thread = await one.admin.make(mail);
  const pageFor = async ({ token }) =>
    (
      await fetch(`${one.url}/site?node=${thread}`, {
        headers: token ? { Cookie: `sysop_sign_in=${token}` } : {},
      })
    ).text();

  const pages = [await pageFor(one.admin), await pageFor(outsider), await pageFor(one.guest)];

  expect(
    pages.map((text) => [
      text.includes("Skunkworks"),
      text.includes("anna@example.org"),
      text.includes("Ask an"),
    ]),
  ).toEqual([
    [true, true, true],
    [false, true, true],
    [false, false, true],
  ]);
});

test("readers who keep asking during an erasure put nothing back into memory", async () => {
  const { login, readAt } = await warmThread();
  let isErasing = true;
  const readers = [one, other].map(async (site) => {
    while (isErasing) await readAt(site, 1);
  });

  const { position } = await one.admin.change({ type: "EraseAccount", account: login });
  isErasing = false;
  await Promise.all(readers);

  for (const site of [other, one]) expect(await readAt(site, position)).not.toContain("marker");
});

test("a member's page is never a guest's, nor the other way round", async () => {
  const { writer, talk } = await warmThread();
  const pageFor = async (headers) => (await fetch(`${one.url}/site?node=${talk}`, { headers })).text();

  const pages = [
    await pageFor({}),
    await pageFor({ Cookie: `sysop_sign_in=${writer.token}` }),
    await pageFor({}),
  ];

  expect(pages.map((text) => text.includes("Sign out"))).toEqual([false, true, false]);
});
