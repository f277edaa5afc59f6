// A Stack Exchange dump goes into a running site, while a member reads and posts.

import { createReadStream, createWriteStream } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import yazl from "yazl";
import { board, post } from "../support/commands.js";
import { dice, proseWriter, zipf } from "./forum/prose.js";
import { memoryOf, ms, percentile, timed, viewsCaughtUp, whole, withSite } from "./rig.js";

const POSTS = Number(process.env.SYSOP_BENCH_POSTS ?? 500_000);
const USERS = Math.ceil(POSTS / 25);

const escaped = (text) => text.replace(/[&<>"\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const dateOf = (id) => new Date(1_300_000_000_000 + id * 60_000).toISOString().slice(0, -1);

function* table(name, count, rowOf) {
  yield `<?xml version="1.0" encoding="utf-8"?>\n<${name}>\n`;
  for (let start = 1; start <= count; start += 100) {
    yield Array.from(
      { length: Math.min(100, count - start + 1) },
      (_, at) => `<row Id="${start + at}" ${rowOf(start + at)} />\n`,
    ).join("");
  }
  yield `</${name}>`;
}

/** One post in three is a question. Each is there as HTML, and as Markdown in the history. */
async function writeDump(path) {
  const roll = dice(21);
  const prose = proseWriter(roll);
  const texts = Array.from({ length: 20_011 }, () => prose.write(200 + roll() * 1200).replace(/[<>]/g, ""));
  const textOf = (id) => texts[id % texts.length];
  const tables = {
    Users: table("users", USERS, (id) => `DisplayName="User ${id}"`),
    PostHistory: table(
      "posthistory",
      POSTS,
      (id) =>
        `PostHistoryTypeId="2" PostId="${id}" CreationDate="${dateOf(id)}" Text="${escaped(textOf(id))}"`,
    ),
    Posts: table("posts", POSTS, (id) => {
      const own =
        id % 3 === 1
          ? `PostTypeId="1" Title="${escaped(prose.write(40))}" Tags="|modems|"`
          : `PostTypeId="2" ParentId="${id - ((id - 1) % 3)}"`;
      return `${own} CreationDate="${dateOf(id)}" OwnerUserId="${1 + zipf(roll, USERS)}" Body="${escaped(`<p>${textOf(id)}</p>`)}"`;
    }),
  };
  const zip = new yazl.ZipFile();
  for (const [name, rows] of Object.entries(tables))
    zip.addReadStream(Readable.from(rows, { objectMode: false }), `${name}.xml`, { compressionLevel: 1 });
  zip.end();
  await pipeline(zip.outputStream, createWriteStream(path));
}

export default function dump() {
  return withSite(async (admin, server, data) => {
    const file = join(data, "dump.zip");
    await writeDump(file);
    const talk = await admin.make(board("/Talk"));
    const waits = [];
    let isImporting = true;
    const visiting = (async () => {
      for (; isImporting; await setTimeout(250)) {
        waits.push(
          await timed(() => admin.change(post(talk, "Still here", "Text"))),
          await timed(() => admin.get(`/boards/${talk}/threads`, { limit: 10 })),
        );
      }
    })();
    let report;
    const time = await timed(async () => {
      const { job } = await admin.ok("POST", "/imports?into=/In&site=modems.example", {
        body: createReadStream(file),
      });
      for (let state; state?.state !== "done"; await setTimeout(500)) {
        state = await admin.get(`/jobs/${job}`);
        if (state.error) throw new Error(state.error.detail);

        report = state.report;
      }
      await viewsCaughtUp(admin);
    }).finally(() => {
      isImporting = false;
    });
    await visiting;
    return [
      {
        work: `Import a dump of ${whole(report.created)} posts`,
        figure: `${whole(time / 1000)} s, ${whole(memoryOf(server.pid, "VmHWM") / 1e6)} MB at the peak`,
      },
      {
        work: "Posting and reading meanwhile",
        figure: `median ${ms(percentile(waits, 0.5))}, p99 ${ms(percentile(waits, 0.99))}, longest ${ms(percentile(waits, 1))}`,
      },
    ];
  });
}
