// Runs the built `sysop` command. Plain JavaScript, since the benchmark uses it without a test runner.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const SYSOP = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
export const ADMIN_PASSWORD = "the admin's password";

function start(stores, args, { env = {}, node = [], launcher = [] }) {
  const flags = Object.entries(stores).flatMap(([name, value]) => (value ? [`--${name}`, value] : []));
  const [program, ...words] = [...launcher, process.execPath, ...node, SYSOP, ...args, ...flags];
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("SYSOP_"));
  const child = spawn(program, words, {
    env: { ...Object.fromEntries(inherited), SYSOP_ADMIN_PASSWORD: ADMIN_PASSWORD, ...env },
  });
  const errors = [];
  child.stderr.on("data", (chunk) => errors.push(chunk));
  const exited = once(child, "close").then(([code, signal]) => code ?? signal);
  return { child, exited, stderr: () => Buffer.concat(errors).toString() };
}

/** Runs a command to its end. `json` is its output parsed, for use with --json. */
export async function runSysop(stores, args, options = {}) {
  const { child, exited, stderr } = start(stores, args, options);
  const chunks = [];
  child.stdout.on("data", (chunk) => chunks.push(chunk));
  child.stdin.end(options.input);
  const code = await exited;
  const bytes = Buffer.concat(chunks);
  return Object.defineProperties(
    { code, stdout: bytes.toString(), stderr: stderr() },
    { bytes: { value: bytes }, json: { get: () => JSON.parse(bytes.toString()) } },
  );
}

/** Starts a server on loopback, and waits until it is ready. */
export async function serve(stores, { args = [], port = 0, ...options } = {}) {
  const { child, exited, stderr } = start(
    stores,
    ["serve", "--port", String(port), "--json", ...args],
    options,
  );
  const failed = exited.then((code) => Promise.reject(new Error(`serve ended with ${code}: ${stderr()}`)));
  const [line] = await Promise.race([once(createInterface({ input: child.stdout }), "line"), failed]);
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return exited;
  };
  return { ...JSON.parse(line), pid: child.pid, readyAt: performance.now(), exited, stderr, stop };
}
