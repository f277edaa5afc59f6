import { board, post, reply } from "../support/commands.js";
import { Session } from "../support/session.js";
import { dice, proseWriter } from "./forum/prose.js";
import { load, ratio, sideBySide, viewsCaughtUp, withBareExpress, withFolder, withServer } from "./rig.js";

// What a community does all day, each against bare Express moving the same bytes.
const [THREADS, REPLIES, MEMBERS] = [500, 9, 32];
const ONLY = process.env.SYSOP_BENCH_ONLY?.split(",");

export default function community(stores = {}) {
  // Limits on a member's pace would end the run, but their checks still take their time.
  const args = ["--limit", "postsPerMinute=100000000"];
  return withFolder((data) => withServer({ data, ...stores }, measure, { args }));
}

async function measure(admin, server) {
  const roll = dice(22);
  const prose = proseWriter(roll);
  const texts = Array.from({ length: 2000 }, () => prose.write(1000));
  const pick = (list) => list[Math.floor(roll() * list.length)];
  const answer = (to, thread) => reply(to, thread, pick(texts), { format: "markdown" });

  const [read, written] = [await admin.make(board("/Reading")), await admin.make(board("/Writing"))];
  await admin.change({ type: "Grant", node: "/", group: "everyone", level: "observer" });
  const members = [];
  for (let number = 0; number < MEMBERS; number += 1) {
    const account = { type: "CreateAccount", login: `member${number}`, password: "a long password" };
    await admin.change(account);
    members.push(await Session.signIn(server, account.login, account.password));
  }
  const begin = (to) => pick(members).make(post(to, prose.write(40), pick(texts), { format: "markdown" }));
  const [threads, open] = [[], []];
  for (let number = 0; number < THREADS; number += 1) {
    threads.push(await begin(read));
    open.push(await begin(written));
    await Promise.all(
      Array.from({ length: REPLIES }, () => pick(members).change(answer(read, threads.at(-1)))),
    );
  }
  await viewsCaughtUp(admin);

  const bearer = () => ({ authorization: `Bearer ${pick(members).token}` });
  const cookie = () => ({ cookie: `sysop_sign_in=${pick(members).token}` });

  const first = (await fetch(`${server.url}/site?node=${threads[0]}`)).url.slice(server.url.length);
  const pageAt = (thread) => first.replace(threads[0], thread);
  const readings = {
    thread: [
      "A thread of ten as JSON",
      () => ({ path: `/api/v1/boards/${read}/threads/${pick(threads)}`, headers: bearer() }),
    ],
    threads: [
      "50 threads as JSON",
      () => ({ path: `/api/v1/boards/${read}/threads?limit=50`, headers: bearer() }),
    ],
    guest: ["A guest's page of one busy thread", () => ({ path: first })],
    member: [
      `A member's pages, spread over ${THREADS} threads`,
      () => ({ path: pageAt(pick(threads)), headers: cookie() }),
    ],
  };

  const rows = [];
  const compare = async (name, work, fixed, baseline, ours) => {
    if (ONLY && !ONLY.includes(name)) return;
    const pair = await withBareExpress(fixed, (bare) =>
      sideBySide(
        (seconds) => load(bare, { ...baseline, seconds }),
        (seconds) => load(server.url, { ...ours, seconds }),
      ),
    );
    rows.push({
      work,
      figure: `${ratio(pair.ours.rate, pair.baseline.rate, "requests")}; p99 ${pair.ours.p99} ms`,
    });
  };
  for (const [name, [work, request]] of Object.entries(readings)) {
    const { path, headers } = request();
    const response = await fetch(server.url + path, { headers });
    const fixed = path.startsWith("/api") ? await response.json() : await response.text();
    await compare(name, work, fixed, { request: () => ({ ...request(), path: "/fixed" }) }, { request });
  }
  const posting = (path) => ({
    body: () => ({ commands: [answer(written, pick(open))] }),
    request: () => ({ path, headers: bearer() }),
  });
  const settle = () => viewsCaughtUp(admin);
  await compare("post", "A member posts a reply, views kept current", {}, posting("/echo"), {
    ...posting("/api/v1/changes"),
    settle,
  });
  return rows;
}
