// A forum with real-sized posts, at two sizes.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import Database from "better-sqlite3";
import { post } from "../support/commands.js";
import { Community, RARE_WORDS } from "./forum/community.js";
import {
  memoryOf,
  ms,
  percentile,
  sample,
  timed,
  viewsCaughtUp,
  whole,
  withFolder,
  withServer,
} from "./rig.js";

const LARGE = Number(process.env.SYSOP_BENCH_POSTS ?? 1_000_000);
const SMALL = LARGE / 10;
const CALLS = 100;

export default function forum() {
  return withFolder(async (data) => {
    const community = new Community();
    const small = await measure(data, community, SMALL);
    const large = await measure(data, community, LARGE);
    const growth = (large.resident - small.resident) / (LARGE - SMALL);
    const both = (name, show) => `${show(large[name])}, against ${show(small[name])}`;
    return [
      {
        work: `${whole(LARGE)} posts, against ${whole(SMALL)}`,
        figure: `${community.prose.source}; ${both("filling", (rate) => `${whole(rate)} a second`)}`,
      },
      {
        work: "Resident memory for each further post",
        figure: `${whole(growth)} bytes: ${both("resident", (bytes) => `${whole(bytes / 1e6)} MB`)}`,
      },
      { work: "Ready after a restart", figure: both("restart", ms) },
      { work: "Ready after a crash", figure: both("crash", ms) },
      { work: "Longest wait of a post while a member is erased", figure: both("erasure", String) },
      ...Object.keys(large.reads).map((work) => ({
        work,
        figure: `${(large.reads[work] / small.reads[work]).toFixed(2)} times: ${ms(large.reads[work])} against ${ms(small.reads[work])}`,
      })),
      { work: "Disk, all files", figure: both("disk", String) },
    ];
  });
}

async function measure(data, community, size) {
  const figures = {};
  const run = (work) => {
    const started = performance.now();
    return withServer({ data }, (admin, server) =>
      work(admin, Object.assign(community, { server }).server, server.readyAt - started),
    );
  };

  await run(async (admin, server) => {
    if (community.posts === 0) await community.found(admin, server);
    const before = community.posts;
    figures.filling = (size - before) / ((await timed(() => community.growTo(admin, size))) / 1000);
    // The kill comes in the middle of more writing, and nothing is saved for it.
    const writing = community
      .session(0)
      .change(...Array(100).fill(post(community.boards[1], "Cut off")))
      .catch(() => undefined);
    await Promise.all([writing, setTimeout(20).then(() => server.stop("SIGKILL"))]);
  });
  await run(async (admin, _, ready) => {
    figures.crash = ready;
    await viewsCaughtUp(admin);
  });
  figures.disk = diskOf(data, community.textBytes);
  await run(async (admin, server, ready) => {
    figures.restart = ready;
    await untilIdle(server);
    figures.reads = await reads(admin, community);
    await untilIdle(server);
    figures.resident = memoryOf(server.pid, "VmRSS");
    figures.erasure = await erasure(admin, community, size, data);
  });
  return figures;
}

/** After a start from a snapshot, the server checks the log in the background. That would fall into the timings. */
async function untilIdle({ pid }) {
  const ticks = () =>
    readFileSync(`/proc/${pid}/stat`, "utf8")
      .split(" ")
      .slice(13, 15)
      .reduce((sum, one) => sum + Number(one), 0);
  for (
    let before = Number.NEGATIVE_INFINITY;
    process.platform === "linux" && ticks() - before > 4;
    await setTimeout(2000)
  )
    before = ticks();
}

/** The median time of each, as a member asks for it. Only the audit trail needs the administrator. */
async function reads(admin, community) {
  const { long, boards, prose } = community;
  const member = community.session(0);
  const threads = `/boards/${boards[0]}/threads`;
  let cursor;
  for (let page = 0; page < 5; page += 1)
    cursor = (await member.get(threads, { limit: 1000, cursor })).next ?? cursor;
  const search = (q) => member.get("/search", { q, order: "relevance", limit: 20 });
  const calls = {
    "A list of 50 threads": () => member.get(threads, { limit: 50 }),
    "The same from thread 5,000 on, by cursor": () => member.get(threads, { limit: 50, cursor }),
    "Any page of a thread of 10,000 replies": (index) =>
      member.get(`${threads}/${long.id}`, {
        limit: 50,
        from: long.replies[(index * 7919) % long.replies.length],
      }),
    "50 of a board's messages from row 5,000 on, by offset": () =>
      member.get(`/nodes/${boards[0]}/children`, { limit: 50, offset: 5000 }),
    "An audit page of a board": () => admin.get("/audit", { under: boards[0], posts: true, limit: 5 }),
    "A search for a common word with a rare one": (index) =>
      search(`${prose.common} rarity${index % RARE_WORDS}x`),
    "A search for a phrase": () => search(`"${prose.phrase}"`),
    "A search for a common word alone": () => search(prose.common),
  };
  const medians = {};
  for (const [work, call] of Object.entries(calls)) {
    await sample(CALLS / 5, call);
    medians[work] = percentile(await sample(CALLS, call), 0.5);
  }
  return medians;
}

/** Another member posts without a pause, from the request until the bytes have left every file. */
async function erasure(admin, community, size, data) {
  const { login, posts } = community.retire(size / 100);
  const member = community.session(0);
  const waits = [];
  let isErasing = true;
  const posting = (async () => {
    while (isErasing)
      waits.push(await timed(() => member.change(post(community.boards[1], "Meanwhile", "Hello."))));
  })();
  const time = await timed(async () => {
    const { position } = await admin.change({ type: "EraseAccount", account: login });
    await untilErased(data, position);
  });
  isErasing = false;
  await posting;
  return `${ms(Math.max(...waits))} (${whole(posts)} posts erased in ${ms(time)})`;
}

/** A long erasure goes on after its request is answered. The eraser's own cursor tells when it is done. */
async function untilErased(data, position) {
  for (; ; await setTimeout(100)) {
    const vault = new Database(join(data, "vault.db"), { readonly: true });
    const done = vault
      .prepare("SELECT value ->> 'position' FROM records WHERE key = 'forgotten-through'")
      .pluck()
      .get();
    vault.close();
    if (done >= position) return;
  }
}

function diskOf(data, textBytes) {
  const files = readdirSync(data).map((name) => [name, statSync(join(data, name)).size / textBytes]);
  const parts = files
    .filter(([, share]) => share > 0.005)
    .map(([name, share]) => `${name} ${share.toFixed(2)}`);
  return `${files.reduce((sum, [, share]) => sum + share, 0).toFixed(2)} times the text (${parts.join(", ")})`;
}
