import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { board, download, folder, link, page, post } from "../support/commands.js";
import { startSite } from "../support/site.ts";
import { dumpOf, item, table, wxrOf } from "./communities.js";
import { exportFile, mail, tryImport } from "./transfer.ts";

const RUNS = Number(process.env.SYSOP_RUNS ?? 60);

let admin;
let seeds;

beforeAll(async () => {
  ({ admin } = await startSite());
  await admin.change(
    folder("/Top"),
    board("/Top/News", { properties: { price: 1.5, topics: ["a"] } }),
    post("/Top/News", "Hello", "Text", { ref: "first" }),
    post("/Top/News", "Again", "Text", { replyTo: "$first" }),
    page("/Top/Rules", { body: "Be kind." }),
    download("/Top/File", { body: "Bytes" }),
    link("/Top/News", "/Top", { name: "Link" }),
  );
  const mime = { From: "a at b.org (C)", "Content-Type": "multipart/mixed; boundary=x" };
  seeds = {
    csv: [
      await exportFile(admin, "/Top", "csv"),
      "Title\nlevel 1;level 2;price\nA;B;1,5\n;C;2\n",
      "1 - A > B\n2 - A",
    ],
    areas: ["; List\nCOOKING - Café\nArea FILES 0 ! Files\ncomp.lang.c\tC\n"],
    mbox: [
      await exportFile(admin, "/Top/News", "mbox"),
      mail(mime, "--x\nContent-Type: text/html\n\n<p>é\n--x--"),
    ],
    json: [await exportFile(admin, "/Top", "json")],
    cnd: [
      "<a='b'>\n[a:b] > nt:folder mixin /* c */\n - x (LONG) = '1' m < '[0,5]'\n + * (nt:base) sns",
      "[a:c] - * (*) mul",
    ],
    members: ['login,email,groups\nann,ann@example.org,"a, b"\n'],
    stackexchange: [dumpOf(2010)["Posts.xml"]],
    wordpress: [
      wxrOf("a.example", [
        item(1, "page", "A", { html: "<ul><li>[caption]<a href='/b'>b</a></ul>", comments: [[1, "c"]] }),
      ]),
    ],
  };
});

const TOKENS = [
  ...'"\\,;\t\r\n\0>/#{}[]<.',
  "\xff\xfe",
  "\xe9",
  "__proto__",
  "constructor",
  "null",
  "1e999",
  "\nFrom 1\n",
  "=?x?B?",
];
const edit = fc.record({
  at: fc.nat(),
  removed: fc.constantFrom(0, 0, 1, 5, 40, 10_000),
  added: fc.oneof(fc.constantFrom("", ...TOKENS), fc.string({ unit: "binary-ascii", maxLength: 3 })),
  times: fc.constantFrom(1, 1, 1, 2, 3000),
});

function damaged(seed, edits) {
  let text = Buffer.from(seed).toString("latin1");
  for (const { at, removed, added, times } of edits) {
    const cut = at % (text.length + 1);
    text = text.slice(0, cut) + added.repeat(times) + text.slice(cut + removed);
  }
  return Buffer.from(text, "latin1");
}

test.each(["csv", "areas", "mbox", "json", "cnd", "members", "stackexchange", "wordpress"])(
  "a damaged %s file is read or refused, never a fault",
  async (format) => {
    const outcomes = new Set();
    const holds = async (pick, edits, isNamed) => {
      const bytes = damaged(seeds[format][pick % seeds[format].length], edits);
      const outcome = await tryImport(admin, bytes, "/Fuzz", {
        format: isNamed ? format : undefined,
        dryRun: true,
      });
      outcomes.add(outcome.code ?? "read");
      expect(outcome.status ?? 200, outcome.detail).toBeLessThan(500);
    };

    const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
    await fc.assert(fc.asyncProperty(fc.nat(), edits, fc.boolean(), holds), { seed: 7, numRuns: RUNS });

    expect([...outcomes]).toEqual(expect.arrayContaining(["read", "invalid"]));
  },
);

/** Each of these would take minutes in a parser that backtracks or looks back, and so end the test by its timeout. */
test.each([" ", '"', "\t", ">", "/", "\\", "<", "(", "1", "'", "a.", "From ", "[", "\xe9"])(
  "a long run of %j hangs no parser",
  async (unit) => {
    const run = unit.repeat(400_000 / unit.length);
    const files = [
      ["csv", `path,price\nA${run}B,1\n`],
      ["csv", `name,price\nA,1${run}1\n`],
      ["csv", `name,x${run}x\nA,1\n`],
      ["areas", `TAG${run}x\n${run}\n`],
      ["mbox", mail({ From: run, References: run }, run)],
      ["mbox", mail({ Date: run, "Content-Type": `text/plain;${run}` }, `From ${run}\nA: \xe9`)],
      ["json", `{"nodes":${run}}`],
      [undefined, `A${run}B\n`],
      ["cnd", `[a:b] ${run}`],
      ["wordpress", wxrOf("a.example", [item(1, "post", "A", { html: run })])],
      [
        "stackexchange",
        table("posts", [{ Id: 1, PostTypeId: 1, CreationDate: "2020-01-01T00:00:00", Body: run }]),
      ],
    ];

    for (const [format, text] of files) {
      const outcome = await tryImport(admin, Buffer.from(text, "latin1"), "/Fuzz", { format, dryRun: true });
      expect(outcome.status ?? 200, outcome.detail).toBeLessThan(500);
    }
  },
);
