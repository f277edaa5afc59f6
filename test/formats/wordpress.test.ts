import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { markdownOfPost } from "../../formats/wordpress/post-html.ts";
import { folder, move, remove, rename, setBody } from "../support/commands.js";
import { eventually } from "../support/eventually.ts";
import { sample } from "../support/samples.ts";
import { startSite } from "../support/site.ts";
import { item, leadsTo, messagesIn, wxrOf } from "./communities.js";
import { counts, exportFile, importFile, nodesUnder, placesUnder, tryImport } from "./transfer.ts";

let site;
let admin;
beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
  await admin.change({ type: "Grant", node: "/", group: "everyone", level: "observer" });
});

const ITEMS = [
  item(2, "page", "Team", {
    parent: 1,
    html: 'See <a href="https://HOST/post/hello/">our post</a> and <a href="/shop/">the shop</a>.',
  }),
  item(1, "page", "About", { comments: [[1, "Nice page"]] }),
  item(3, "post", "Hello", {
    comments: [
      [1, "First"],
      [2, "Second", 1, 1],
      [3, "secret pending", 0],
      [4, "secret spam", "spam"],
    ],
  }),
  ...["draft", "future", "private", "pending", "trash", "plug-in"].map((status, index) =>
    item(10 + index, "post", `secret ${status}`, { status }),
  ),
  item(20, "page", "secret locked", { password: "enter", comments: [[1, "secret remark"]] }),
  item(30, "forum", "Lounge"),
  item(31, "forum", "secret staff", { status: "hidden" }),
  item(32, "forum", "secret inner", { parent: 31 }),
  item(40, "topic", "Welcome", { parent: 30, status: "closed" }),
  item(41, "reply", "", { parent: 40, html: "Glad to be here" }),
  item(42, "reply", "", { parent: 40, status: "spam", html: "secret pills" }),
  item(43, "topic", "secret plans", { parent: 32 }),
  item(44, "topic", "secret waiting", { parent: 30, status: "pending" }),
  item(45, "reply", "", { parent: 44, html: "secret answer" }),
  item(46, "topic", "secret stray", { parent: 99 }),
  item(50, "attachment", "Picture", { status: "inherit" }),
];

test("pages keep their hierarchy, posts their comments, and forums their topics", async () => {
  const preview = await importFile(admin, wxrOf("old.example", ITEMS), "/Old", { dryRun: true });
  const report = await importFile(admin, wxrOf("old.example", ITEMS), "/Old");

  expect(await placesUnder(site.guest, "/Old/Pages")).toEqual(["About", "About > Team"]);
  const [post, first, second] = await messagesIn(site.guest, "/Old/Posts");
  expect([post.author, first.properties.replyTo, second.properties.replyTo]).toEqual([
    "The Writer",
    post.id,
    first.id,
  ]);
  expect(await messagesIn(site.guest, "/Old/Forums/Lounge")).toMatchObject([
    { name: "Welcome", properties: { closed: true } },
    { text: "Glad to be here" },
  ]);
  expect({ ...preview, job: 0 }).toEqual({ ...report, job: 0 });
  const seen = await nodesUnder(site.guest, "/Old");
  expect(report.public).toEqual(
    Object.fromEntries(
      ["folder", "page", "board", "message"].map((one) => [
        one,
        seen.filter(({ kind }) => kind === one).length,
      ]),
    ),
  );
  expect(report.passedOver).toEqual({
    "attachments, which are addresses only": 1,
    "comments that were never approved": 1,
    "comments marked as spam": 1,
    "posts: trash": 1,
    "replies: spam": 1,
  });
});

test("what was not public reaches neither a guest nor the area's sysop, but is not lost", async () => {
  const sysop = await site.member("sysop", { "/Old": "sysop" });

  for (const reader of [site.guest, sysop]) {
    const all = [
      await exportFile(reader, "/Old", "json"),
      JSON.stringify(await reader.get("/search", { q: "secret" }).then(({ items }) => items)),
    ];
    expect(all.join()).not.toContain("secret");
    expect(await leadsTo(reader, "/?p=10")).toBe(200);
  }
  expect(await messagesIn(admin, "/Old/Not public")).toHaveLength(9);
});

test("links and old addresses follow a page that is moved, and a second run leaves edits alone", async () => {
  const team = await admin.node("/Old/Pages/About/Team");
  const text = await admin.ok("GET", `/nodes/${team.id}/content`);
  await admin.change(move(team.id, "/"), setBody(team.id, "Ours now"), remove("/Old/Forums/Lounge"));

  const again = await importFile(
    admin,
    wxrOf("old.example", [...ITEMS, item(4, "page", "About", { html: "A namesake" })], "1.0"),
    "/Old",
  );

  expect(text).toContain("[the shop](https://old.example/shop/)");
  expect(await leadsTo(site.guest, /\/moved\/[^)]+/.exec(text)[0])).toContain(
    (await messagesIn(admin, "/Old/Posts"))[0].id,
  );
  for (const old of ["/page/team/", "/Page/Team", "/?page_id=2"])
    expect(await leadsTo(site.guest, old)).toBe("/site/Team");
  expect([again.created, await placesUnder(admin, "/Old/Pages")]).toEqual([1, ["About", "About (2)"]]);
  expect(await admin.ok("GET", `/nodes/${team.id}/content`)).toBe("Ours now");
});

test("a second run adds nothing though the destination has been renamed", async () => {
  await importFile(admin, wxrOf("renamed.example", ITEMS), "/Before");
  await admin.change(rename("/Before", "After"));

  expect((await importFile(admin, wxrOf("renamed.example", ITEMS), "/After")).made).toEqual({});
});

test("one undo takes it out, and it can then come again", async () => {
  await admin.change(folder("/Twice"));
  const first = await importFile(admin, wxrOf("twice.example", ITEMS), "/Twice");

  await admin.change({ type: "Undo", job: first.job });

  expect(await placesUnder(admin, "/Twice")).toEqual([]);
  expect(counts(await importFile(admin, wxrOf("twice.example", ITEMS), "/Twice"))).toEqual(counts(first));
});

test.each([
  ["One\nline\n\nNext", "One  \nline\n\nNext"],
  ["<!-- wp:list --><ul>\n<li>a</li>\n<li>b</li>\n</ul><!-- /wp:list -->", "-   a\n-   b"],
  ["<pre>a\n\n  <b>*b*</b></pre>", "```\na\n\n  *b*\n```"],
  ["<pre>one<br>two<br /><i>three</i></pre>", "```\none\ntwo\nthree\n```"],
  ["a_b https://a.example/_x_?c_d=1&amp;e=2 *", "a\\_b https://a.example/_x_?c_d=1&e=2 \\*"],
  ['[code language="c"]a < b[/code]', "```c\na < b\n```"],
  [
    "<table><tr><td>a|b</td><td>c</td></tr><tr><td>1</td><td>2</td></tr></table>",
    "| a\\|b | c |\n| --- | --- |\n| 1 | 2 |",
  ],
  [
    '[caption id="x"]<img src="https://a.example/b c.png" alt="A cat"> Ours[/caption]',
    "[A cat](https://a.example/b%20c.png) Ours",
  ],
  ["H<sub>2</sub>O <del>x</del> &amp;lt; <script>alert(1)</script>x *", "H₂O ~~x~~ \\&lt;x \\*"],
  ['<iframe src="https://a.example/film"></iframe>', "[film](https://a.example/film)"],
])("the HTML %j becomes clean Markdown", (html, markdown) => {
  expect(markdownOfPost(html, () => [])).toBe(markdown);
});

test.each([
  [wxrOf("cut.example", ITEMS).slice(0, 3000), /line \d+.*cut off/],
  ["<rss><channel><item><title>News</title></item></channel></rss>", /a feed, not a WordPress export/],
])("a cut or foreign file is refused, and nothing is written", async (text, detail) => {
  const head = await admin.head();

  expect([(await tryImport(admin, text, "/Bad")).detail, await admin.head()]).toEqual([
    expect.stringMatching(detail),
    head,
  ]);
});

test("what WordPress leaves unescaped is read as it is, wherever the file is cut into chunks", async () => {
  const html = "R&D &amp; more ".repeat(20_000).trim();
  const file = wxrOf("amp.example", [
    item(1, "post", "Q", { html }),
    item(2, "post", "secret", { password: "PW" }),
  ])
    .replace("<![CDATA[PW]]>", "a&b")
    .replace("<![CDATA[Q]]>", "Q&A &amp; more");

  await importFile(admin, file, "/Amp");

  const posts = await messagesIn(site.guest, "/Amp/Posts");
  expect(posts.map(({ name, text }) => [name, text === html.replaceAll("&amp;", "&")])).toEqual([
    ["Q&A & more", true],
  ]);
});

test("patterns and footnotes stand in their post, and comments that share a number are all kept", async () => {
  const html = '<!-- wp:block {"ref":8} /--><!-- wp:block {"ref":9} /--><p>Text</p><!-- wp:footnotes /-->';
  const meta = { footnotes: '[{"content":"A <em>note</em>","id":"x"}]' };
  const items = [
    item(1, "post", "Blocks", {
      html,
      meta,
      comments: [
        [1, "One"],
        [1, "Two"],
      ],
    }),
    item(8, "wp_block", "Greeting", { html: "<p>Welcome</p>" }),
    item(9, "wp_block", "secret", { status: "draft" }),
  ];

  await importFile(admin, wxrOf("blocks.example", items), "/Blocks");

  const texts = (await messagesIn(admin, "/Blocks/Posts")).map(({ text }) => text);
  expect(texts).toEqual(["Welcome\n\nText\n\n1.  A *note*", "One", "Two"]);
});

const real = sample("wordpress");
test.runIf(real)("real exports give their counts", async () => {
  await importFile(admin, readFileSync(join(real, "theme-unit-test-data.xml")), "/Theme");
  await importFile(admin, readFileSync(join(real, "bbpress.xml")), "/Forum");

  const sum = (nodes, kind, isReply = false) =>
    nodes.filter((node) => node.kind === kind && isReply === "replyTo" in node.properties).length;
  expect([
    sum(await nodesUnder(site.guest, "/Theme/Pages"), "page"),
    sum(await nodesUnder(site.guest, "/Theme/Posts"), "message"),
  ]).toEqual([21, 55]);
  const [all, open] = [
    await nodesUnder(admin, "/Forum/Forums"),
    await nodesUnder(site.guest, "/Forum/Forums"),
  ];
  expect([sum(all, "board"), sum(open, "board"), sum(all, "message"), sum(all, "message", true)]).toEqual([
    17, 15, 7, 14,
  ]);
});

test("an import that is killed goes on where it stopped", async () => {
  const many = Array.from({ length: 4000 }, (_, at) =>
    item(100 + at, at % 500 === 0 ? "page" : "post", `No ${at}`),
  );
  const file = wxrOf("long.example", many);
  const { job } = await admin.ok("POST", "/imports?into=/Long", { body: file });
  await eventually(async () => (await admin.get(`/jobs/${job}`)).done, { interval: 5 }).toBeGreaterThan(0);
  await site.restart({ signal: "SIGKILL" });

  const { created, skipped } = await importFile(admin, file, "/Long");

  expect([created + skipped, skipped > 0]).toEqual([4000, true]);
  expect((await nodesUnder(admin, "/Long")).length).toBe(4000 + 2);
});
