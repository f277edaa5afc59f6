// What the benchmarks share: scratch sites, a bare Express to compare with, load, and figures.

import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import autocannon from "autocannon";
import { ADMIN_PASSWORD, serve } from "../support/process.js";
import { Session } from "../support/session.js";

const CONNECTIONS = 32;
const SECONDS = Number(process.env.SYSOP_BENCH_SECONDS ?? 5);

export async function withFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "sysop-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A server with the default settings and all views on. */
export async function withServer(stores, work, options = {}) {
  const profile = process.env.SYSOP_BENCH_PROFILE;
  const server = await serve(stores, {
    ...options,
    node: profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`] : [],
  });
  try {
    return await work(await Session.signIn(server, "admin", ADMIN_PASSWORD), server);
  } finally {
    await server.stop();
  }
}

export function withSite(work, stores = {}) {
  return withFolder((data) => withServer({ data, ...stores }, (admin, server) => work(admin, server, data)));
}

/** Bare Express in a process of its own: POST /echo, and GET /fixed, which sends `fixed`. */
export async function withBareExpress(fixed, work) {
  const child = fork(new URL("./bare-express.js", import.meta.url));
  child.send(fixed);
  const [url] = await once(child, "message");
  try {
    return await work(url);
  } finally {
    child.kill();
  }
}

/** Fails unless every answer was a success. `body` gives each request's JSON, and `request` its path and headers. */
export async function load(url, { token, body, request, seconds = SECONDS, settle }) {
  const headers = { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) };
  const setupRequest = (usual) => {
    const own = request?.();
    return {
      ...usual,
      ...own,
      headers: { ...usual.headers, ...own?.headers },
      ...(body && { body: JSON.stringify(body()) }),
    };
  };
  const requests = [{ method: body ? "POST" : "GET", ...((body || request) && { setupRequest }) }];
  const result = await autocannon({ url, headers, requests, connections: CONNECTIONS, duration: seconds });
  if (result.non2xx + result.errors > 0) {
    throw new Error(`${result.non2xx + result.errors} requests to ${url} failed.`);
  }
  const settling = settle ? await timed(settle) : 0;
  return { rate: result["2xx"] / (result.duration + settling / 1000), p99: result.latency.p99 };
}

/** A round gives `{ baseline, ours }`. The first is a warm-up; of the next three, the middle ratio counts. */
export async function middleRound(round) {
  await round({ isWarmUp: true });
  const pairs = [await round({}), await round({}), await round({})];
  return pairs.sort((a, b) => a.ours.rate / a.baseline.rate - b.ours.rate / b.baseline.rate)[1];
}

/** Runs the two in turn, so that a slow spell of the machine meets both. */
export function sideBySide(baseline, ours) {
  return middleRound(async ({ isWarmUp }) => {
    const seconds = isWarmUp ? 2 : undefined;
    return { baseline: await baseline(seconds), ours: await ours(seconds) };
  });
}

export async function viewsCaughtUp(admin) {
  while ((await admin.get("/views")).items.some(({ lag, state }) => lag > 0 || state !== "live")) {
    // Seldom enough that the asking takes little from the two cores. The wait counts against the server.
    await setTimeout(40);
  }
}

/** Milliseconds. */
export async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The times of `count` calls, one after another. */
export async function sample(count, work) {
  const times = [];
  for (let index = 0; index < count; index += 1) times.push(await timed(() => work(index)));
  return times;
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

/** A figure of Linux's about a process, in bytes: `VmRSS` for now, `VmHWM` for the peak. Elsewhere it is NaN. */
export function memoryOf(pid, figure) {
  const status = existsSync(`/proc/${pid}/status`) ? readFileSync(`/proc/${pid}/status`, "utf8") : "";
  return 1024 * new RegExp(`${figure}:\\s+(\\d+)`).exec(status)?.[1];
}

export const whole = (number) => Math.round(number).toLocaleString("en");
export const ms = (time) => `${time < 100 ? time.toFixed(1) : whole(time)} ms`;

export function ratio(ours, baseline, unit) {
  return `${Math.round((100 * ours) / baseline)}%: ${whole(ours)} against ${whole(baseline)} ${unit} a second`;
}
