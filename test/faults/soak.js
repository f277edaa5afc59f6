// `npm run soak -- [rounds] [seed]`: kill -9 under load, 100 times by default. Then the history checker, for 6 s a round.

import { spawnSync } from "node:child_process";
import { withFolder } from "../bench/rig.js";
import { findMongod } from "../support/backends/mongod.js";
import { crashRounds } from "./crash-rounds.js";

const [rounds = 100, seed = Date.now() % 1_000_000] = process.argv.slice(2).map(Number);
const onRound = (round, count) =>
  round % 10 === 0 && console.log(`${round} kills, ${count} changes acknowledged`);

console.log(`Seed ${seed}`);
const { acknowledged, stored } = await withFolder((data) => crashRounds({ data }, { rounds, seed, onRound }));
console.log(
  `All ${acknowledged} acknowledged changes are there once, all ${stored} stored ones are whole, and verify is clean.`,
);

const env = { ...process.env, SYSOP_SOAK_SECONDS: String(rounds * 6), SYSOP_SEED: String(seed) };
const args = [
  "node_modules/vitest/vitest.mjs",
  "run",
  "--project",
  "cluster",
  "test/cluster/history.test.ts",
];
if (!findMongod())
  console.warn("SKIPPED: the history checker. Put mongod on the PATH, or name it in SYSOP_TEST_MONGOD.");
else process.exitCode = spawnSync(process.execPath, args, { env, stdio: "inherit" }).status ?? 1;
