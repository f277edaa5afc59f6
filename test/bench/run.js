// `npm run bench` runs every benchmark; `npm run bench -- commands bulk` runs those named.
import { cpus, totalmem } from "node:os";

const ALL = [
  "community",
  "commands",
  "listing",
  "bulk",
  "subscribers",
  "history",
  "proposals",
  "scale",
  "forum",
  "mongodb",
  "eventstore",
  "imports",
  "dump",
  "browser",
];

const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
const unknown = names.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${ALL.join(", ")}.`);
  process.exit(2);
}

console.log(
  `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
for (const name of names) {
  const { default: run } = await import(`./${name}.js`);
  for (const { work, figure } of await run()) console.log(`${work.padEnd(64)} ${figure}`);
}
