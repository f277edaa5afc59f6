// `npm run soak -- [rounds] [seed]`: kill -9 under load, 100 times by default.
import { withFolder } from "../bench/rig.js";
import { crashRounds } from "./crash-rounds.js";

const [rounds = 100, seed = Date.now() % 1_000_000] = process.argv.slice(2).map(Number);
const onRound = (round, count) =>
  round % 10 === 0 && console.log(`${round} kills, ${count} changes acknowledged`);

console.log(`Seed ${seed}`);
const { acknowledged, stored } = await withFolder((data) => crashRounds({ data }, { rounds, seed, onRound }));
console.log(
  `All ${acknowledged} acknowledged changes are there once, all ${stored} stored ones are whole, and verify is clean.`,
);
