import { beforeAll, expect, test } from "vitest";
import { board, makePrivate, post, remove, reply, setBody } from "../support/commands.js";
import { startSite } from "../support/site.ts";

// One process makes a change. Another, which has the old answers in memory, must give none of them again.
let one;
let other;
let made = 0;
beforeAll(async () => {
  one = await startSite();
  other = await startSite({ stores: one.stores });
  await one.admin.change({ type: "Grant", node: "/", group: "everyone", level: "observer" });
});

async function warmThread() {
  const login = `writer${++made}`;
  const writer = await one.member(login);
  const talk = await one.admin.make(board(`/Talk${made}`));
  const thread = await one.admin.make(post(talk, "Opening", "By the owner"));
  const { results, position } = await writer.change(reply(talk, thread, "marker", { format: "markdown" }));

  /** All that a guest gets from a process, once that has reached a position. */
  const readAt = async (site, reached) => {
    await site.guest.ok("GET", "/nodes/root", { headers: { "Sysop-Position": String(reached) } });
    const paths = [
      `/site?node=${thread}`,
      `/site?node=${talk}`,
      "/site",
      `/api/v1/boards/${talk}/threads/${thread}`,
      `/api/v1/boards/${talk}/threads`,
    ];
    return (await Promise.all(paths.map(async (path) => (await fetch(site.url + path)).text()))).join();
  };
  for (const site of [one, other, one, other]) expect(await readAt(site, position)).toContain("marker");
  return { login, writer, talk, message: results[0].id, readAt };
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
