// Time and memory of imports at two sizes, and how long other sysops wait meanwhile.
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { folder, set } from "../support/commands.js";
import { ADMIN_PASSWORD, runSysop, serve } from "../support/process.js";
import { Session } from "../support/session.js";
import { withFolder } from "./rig.js";

const MB = 1_000_000;
const GROWTH = 4;
const SYSOPS = 20;
const PASSWORD = "a long password";
const REPORT_PEAK = `data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;

/** Children stand before their parents, which is the hardest order. */
function* table(rows) {
  yield "id,parent,name,description\n";
  for (let id = rows; id > 0; id -= 1) {
    yield `${id},${Math.floor(id / 20)},Shelf ${id},All about number ${id}\n`;
  }
}

/** Threads of eight, newest first, with an attachment on every hundredth message. */
function* mbox(bytes) {
  const attachment = Buffer.alloc(100_000, "attached").toString("base64").replace(/.{76}/g, "$&\n");
  for (let size = 0, number = 10 ** 6; size < bytes; number -= 1) {
    const line = (_, at) =>
      `Line ${at} of message ${number} has a few words, such as topic${(number + at) % 5000}.\n`;
    const text = Array.from({ length: 50 }, line).join("");
    const parts = `--cut\n\n${text}--cut\nContent-Type: image/png\nContent-Transfer-Encoding: base64\n\n${attachment}\n--cut--\n`;
    const message = [
      `From ${number}`,
      `From: Member ${number % 500} <member${number % 500}@example.org>`,
      `Date: ${new Date(number * 10 ** 6).toUTCString()}`,
      `Subject: Thread ${Math.floor(number / 8)}`,
      `Message-ID: <${number}@example.org>`,
      ...(number % 8 === 0 ? [] : [`In-Reply-To: <${number - 1}@example.org>`]),
      number % 100 === 0 ? `Content-Type: multipart/mixed; boundary=cut\n\n${parts}\n` : `\n${text}\n`,
    ].join("\n");
    size += message.length;
    yield message;
  }
}

const inScratch = (work) => withFolder((scratch) => work({ data: join(scratch, "data") }, scratch));

/** The whole command, from its start until every view has the nodes. */
function measure(pieces) {
  return inScratch(async (stores, scratch) => {
    const file = join(scratch, "file");
    await pipeline(pieces, createWriteStream(file));
    const began = performance.now();
    const run = await runSysop(stores, ["import", file, "--into", "/In", "--json"], {
      node: ["--import", REPORT_PEAK],
    });
    if (run.code !== 0) throw new Error(`The import failed: ${run.stderr}`);
    const peaks = Array.from(run.stderr.matchAll(/peak (\d+)/g), ([, kibibytes]) => (kibibytes * 1024) / MB);
    return {
      seconds: (performance.now() - began) / 1000,
      megabytes: Math.max(...peaks),
      nodes: run.json.created,
    };
  });
}

async function growth(make, size, describe) {
  const small = await measure(make(size / GROWTH));
  const large = await measure(make(size));
  const figureOf = ({ seconds, megabytes, nodes }) =>
    `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB at the peak, ${nodes.toLocaleString("en")} nodes`;
  const ratio = (name) => `${(large[name] / small[name]).toFixed(1)} times`;
  return [
    { work: `Import ${describe(size / GROWTH)}`, figure: figureOf(small) },
    { work: `Import ${describe(size)}`, figure: figureOf(large) },
    {
      work: `The same, at ${GROWTH} times the size`,
      figure: `${ratio("seconds")} the time, ${ratio("megabytes")} the memory`,
    },
  ];
}

async function signedInSysops(server, admin) {
  const sysops = [];
  for (let number = 0; number < SYSOPS; number += 1) {
    const login = `sysop-${number}`;
    const path = `/${login}`;
    await admin.change(
      folder(path),
      { type: "CreateAccount", login, password: PASSWORD },
      { type: "Delegate", node: path, account: login, level: "sysop" },
    );
    sysops.push({ path, session: await Session.signIn(server, login, PASSWORD) });
  }
  return sysops;
}

/** Each sysop edits without a pause, from the start of the upload to the end of the job. */
function waits(pieces, what) {
  return inScratch(async (stores) => {
    const server = await serve(stores);
    try {
      const admin = await Session.signIn(server, "admin", ADMIN_PASSWORD);
      const sysops = await signedInSysops(server, admin);
      // In one piece: a Blob of many small ones would stall this process, and with it the editors that it plays.
      const body = Buffer.from([...pieces].join(""));
      const times = [];
      let isImporting = true;
      const importing = importOver(admin, body).finally(() => {
        isImporting = false;
      });
      const editing = sysops.map(async ({ path, session }) => {
        while (isImporting) {
          const began = performance.now();
          await session.change(set(path, { description: `Edit ${times.length}` }));
          times.push(performance.now() - began);
        }
      });
      await Promise.all([importing, ...editing]);
      times.sort((a, b) => a - b);
      const [median, longest] = [times[times.length >> 1], times.at(-1)].map(Math.round);
      const figure = `${times.length.toLocaleString("en")} edits, none refused; median wait ${median} ms, longest ${longest} ms`;
      return { work: `${SYSOPS} sysops edit during an import of ${what}`, figure };
    } finally {
      await server.stop();
    }
  });
}

async function importOver(admin, body) {
  const { job } = await admin.ok("POST", "/imports?into=/In", { body });
  for (;;) {
    const { state, error } = await admin.get(`/jobs/${job}`);
    if (state === "done") return;
    if (error) throw new Error(`The import failed: ${error.detail}`);
    await setTimeout(200);
  }
}

/** `scale` shrinks every size, for a quick try. */
export default async function imports({ scale = 1 } = {}) {
  const [rows, bytes] = [200_000 * scale, 200 * MB * scale];
  const ofTable = (size) => `a table of ${size.toLocaleString("en")} rows`;
  const ofMbox = (size) => `an mbox of ${size / MB} MB`;
  return [
    ...(await growth(table, rows, ofTable)),
    ...(await growth(mbox, bytes, ofMbox)),
    await waits(table(rows), ofTable(rows)),
    await waits(mbox(bytes), ofMbox(bytes)),
  ];
}
