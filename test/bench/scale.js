import { setTimeout } from "node:timers/promises";
import { delegate, folder, move, remove, restore, set } from "../support/commands.js";
import { Session } from "../support/session.js";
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

const SMALL = 100_000;
const LARGE = Number(process.env.SYSOP_BENCH_NODES ?? 1_000_000);
const CALLS = 500;
const ACCOUNT = { type: "CreateAccount", login: "sysop", password: "a long password" };
const WORDS = ["amber", "birch", "cobalt", "dune", "ember", "fjord", "granite", "heath"];

/** A tree of 100,000-node parts, each 100 shelves of 999 folders. */
export default function scale() {
  return withFolder(async (data) => {
    const [small, large, subtree] = await withServer({ data }, async (admin, server) => {
      await admin.change(
        ACCOUNT,
        folder("/Site"),
        folder("/Site/Aside"),
        delegate("/Site", "sysop", "sysop"),
      );
      const sysop = await Session.signIn(server, ACCOUNT.login, ACCOUNT.password);
      await grow(admin, 0, SMALL);
      const first = await latencies(sysop, SMALL);
      await grow(admin, SMALL, LARGE);
      return [first, await latencies(sysop, LARGE), await wholeSubtree(admin)];
    });

    const restarted = performance.now();
    const restart = await withServer({ data }, async (admin, server) => {
      const ready = server.readyAt - restarted;
      await latencies(admin, LARGE);
      return `ready in ${ms(ready)}; ${residentOf(server.pid)} after ${4 * CALLS} requests`;
    });

    const growth = Object.keys(small).map((work) => ({
      work: `p99 of ${work} at ${whole(LARGE)} nodes, against ${whole(SMALL)}`,
      figure: `${(large[work] / small[work]).toFixed(2)} times: ${ms(large[work])} against ${ms(small[work])}`,
    }));
    return [...growth, ...subtree, { work: `A restart at ${whole(LARGE)} nodes`, figure: restart }];
  });
}

const shelfOf = (number) => `/Site/Part ${Math.floor(number / 100)}/Shelf ${number}`;

async function grow(admin, from, to) {
  for (let shelf = from / 1000; shelf < to / 1000; shelf += 1) {
    const part = shelf % 100 === 0 ? [folder(`/Site/Part ${shelf / 100}`)] : [];
    const items = Array.from({ length: 999 }, (_, index) => ({
      ...folder(`/Item ${index}`, {
        properties: { description: `${WORDS[index % WORDS.length]} s${shelf}x` },
      }),
      parent: "$shelf",
    }));
    await admin.change(...part, folder(shelfOf(shelf), { ref: "shelf" }), ...items);
    if (shelf % 50 === 49) await viewsCaughtUp(admin);
  }
  // Lets a snapshot that was due be written, so that it does not fall into the measuring.
  await setTimeout(2000);
}

/** Each call goes to another shelf, spread over the whole tree. */
async function latencies(caller, nodes) {
  const shelf = (index) => (index * 7919) % (nodes / 1000);
  const path = (index) => encodeURIComponent(shelfOf(shelf(index)));
  const calls = {
    "a command": (index) =>
      caller.change(set(`${shelfOf(shelf(index))}/Item ${index % 999}`, { category: `${Math.random()}` })),
    "a listing": (index) => caller.get(`/nodes/${path(index)}/children?limit=50`),
    "a search": (index) =>
      caller.get(`/search?q=${WORDS[index % WORDS.length].slice(0, 4)}+s${shelf(index)}x&limit=50`),
    "an audit page": (index) => caller.get(`/audit?under=${path(index)}&limit=20`),
  };
  const p99 = {};
  for (const [work, call] of Object.entries(calls)) {
    await sample(50, call);
    p99[work] = percentile(await sample(CALLS, call), 0.99);
  }
  return p99;
}

async function wholeSubtree(admin) {
  const { id } = await admin.node("/Site/Part 0");
  const median = async (work) => percentile(await sample(21, work), 0.5);
  const single = await median((index) => admin.change(set("/Site/Aside", { category: `${index}` })));
  const deletions = [];
  await sample(21, async () => {
    deletions.push(await timed(() => admin.change(remove(id))));
    await admin.change(restore(id));
  });
  const times = {
    Moving: await median((index) => admin.change(move(id, index % 2 ? "/Site" : "/Site/Aside"))),
    Deleting: percentile(deletions, 0.5),
    Delegating: await median((index) => admin.change(delegate(id, "sysop", index % 2 ? "host" : "sysop"))),
  };
  await admin.change(move(id, "/Site"));
  return Object.entries(times).map(([work, time]) => ({
    work: `${work} a 100,000-node subtree, against one command`,
    figure: `${(time / single).toFixed(2)} times: ${ms(time)} against ${ms(single)}`,
  }));
}

function residentOf(pid) {
  return `at most ${whole(memoryOf(pid, "VmHWM") / 1e6)} MB resident`;
}
