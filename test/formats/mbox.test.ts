import iconv from "iconv-lite";
import { beforeAll, expect, test } from "vitest";
import { parseMailDate } from "../../formats/mbox/mail-date.ts";
import { board, folder, post, remove } from "../support/commands.js";
import { serveDesk } from "../support/served-desk.ts";
import { counts, exportFile, freshPath, importFile, mail, nodesUnder, tryImport } from "./transfer.ts";

let site;
let admin;

beforeAll(async () => {
  site = await serveDesk();
  ({ admin } = site);
});

const contentOf = (node, slot = "body") => admin.get(`/nodes/${node.id}/content`, { slot });

/** Each subject, with the subject that it answers. */
async function repliesOn(path) {
  const nodes = await nodesUnder(admin, path);
  return nodes.map(({ name, properties }) => [name, nodes.find(({ id }) => id === properties.replyTo)?.name]);
}

test("threads come from the headers, in whatever order and state the messages are", async () => {
  const into = freshPath();
  const text = [
    mail({ Subject: "Early reply", "Message-ID": "<b@x>", "In-Reply-To": "<a@x>" }),
    mail({ Subject: "Start", "Message-Id": "<a@x>" }),
    mail({ Subject: "Start again", "Message-ID": "<a@x>" }),
    mail({ Subject: "Free text", "Message-ID": "<c@x>", "In-Reply-To": 'Note of <m@x> on "Monday"\n <b@x>' }),
    mail({ Subject: "Lost parent", "In-Reply-To": "<gone@x>", References: "<a@x> <c@x>\n\t<gone@x>" }),
    mail({ Subject: "Hen", "Message-ID": "<hen@x>", References: "<egg@x>" }),
    mail({ Subject: "Egg", "Message-ID": "<egg@x>", References: "<hen@x>" }),
  ].join("");

  expect(counts(await importFile(admin, text, into))).toEqual([6, 0, 1]);
  expect(await repliesOn(into)).toEqual([
    ["Start", undefined],
    ["Early reply", "Start"],
    ["Free text", "Early reply"],
    ["Lost parent", "Free text"],
    ["Egg", undefined],
    ["Hen", "Egg"],
  ]);
  expect(counts(await importFile(admin, text, into))).toEqual([0, 0, 7]);

  await importFile(admin, mail({ Subject: "Next month", References: "<c@x>" }), into);
  expect((await repliesOn(into)).at(-1)).toEqual(["Next month", "Free text"]);
});

test("Mailman and Usenet archives keep their authors, dates and texts", async () => {
  const into = freshPath();
  const body = "One.\n\nFrom here on, a new thought:\nNote: none.\n>From the top\n>>From deeper";
  const mailman = { From: "keeper at example.org (=?iso-8859-1?q?J=E4ger?=)", Subject: "List" };
  const text = [
    mail(mailman, body, "From keeper at example.org  Tue Mar  4 05:06:07 2003"),
    mail(
      { From: "poster@example.org (A Poster)", Date: "5 Mar 03 10:00 EST", Subject: "News" },
      "Two.",
      "From -42",
    ),
    mail({ From: "bare@example.org", Subject: "Undated" }, "Three.", "From 7"),
  ].join("");

  const { warnings } = await importFile(admin, text, into);

  const nodes = await nodesUnder(admin, into);
  expect(nodes.map(({ name, author, properties }) => [name, author, properties.date])).toEqual([
    ["List", "Jäger", "2003-03-04T05:06:07.000Z"],
    ["News", "A Poster", "2003-03-05T15:00:00.000Z"],
    ["Undated", "bare", undefined],
  ]);
  expect(await contentOf(nodes[0])).toBe(body.replace(/^>(?=>*From)/gm, ""));
  expect(warnings).toEqual([expect.stringMatching(/^Line 19: no date/)]);
});

test("MIME parts become a text and attachments", async () => {
  const into = freshPath();
  const parts = [
    "--cut\nContent-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n\nGr=FC=DFe",
    "--cut\nContent-Type: text/html\nContent-Disposition: attachment; filename*=utf-8''%C3%BC.html\n\n<b>Hi</b>",
    "--cut--",
  ];
  const text =
    mail(
      { Subject: "=?utf-8?B?w5xiZXI=?=", "Content-Type": "multipart/mixed; boundary=cut" },
      parts.join("\n"),
    ) +
    mail({ Subject: "Rich", "Content-Type": "text/html" }, "<p>Fish &amp; chips</p><script>run()</script>");

  await importFile(admin, text, into);

  const [mixed, rich] = await nodesUnder(admin, into);
  expect([mixed.name, await contentOf(mixed), await contentOf(rich)]).toEqual([
    "Über",
    "Grüße",
    "Fish & chips",
  ]);
  expect([mixed.content["attachment-1"].fileName, await contentOf(mixed, "attachment-1")]).toEqual([
    "ü.html",
    "<b>Hi</b>",
  ]);
});

test.each([
  ["declared KOI8-R", "koi8-r", "koi8-r", "\n", 0],
  ["undeclared Windows-1251", "windows-1251", undefined, "\n", 1],
  ["wrongly declared", "windows-1251", "us-ascii", "\r\n", 1],
  ["saved again as UTF-8", "utf-8", "koi8-r", "\r", 0],
  ["saved again as UTF-16", "utf-16", "koi8-r", "\r\n", 0],
])("text that is %s is read", async (_, encoding, charset, lineEnd, guesses) => {
  const into = freshPath();
  const type = charset && { "Content-Type": `text/plain;\n charset="${charset}"` };
  const text = mail({ Subject: "Привет", ...type }, "Как дела\nна работе?") + mail({ Subject: "Next" });

  const { warnings } = await importFile(admin, iconv.encode(text.replaceAll("\n", lineEnd), encoding), into);

  const [first, next] = await nodesUnder(admin, into);
  expect([first.name, await contentOf(first), next.name]).toEqual(["Привет", "Как дела\nна работе?", "Next"]);
  expect(warnings.length).toBe(guesses);
});

test("an author's address and the Message-ID reach no reader and no event; a sysop's export has them", async () => {
  const into = freshPath();
  const reader = await site.member("reader");
  const from = '"Name marker@hidden.example" <marker@hidden.example>';
  const after = await admin.head();
  await importFile(admin, mail({ From: from, Subject: "Hello", "Message-ID": "<1@hidden.example>" }), into);
  const [message] = await nodesUnder(reader, into);

  const events = await admin.events({ after });
  const exports = [await exportFile(reader, into, "mbox"), await exportFile(reader, into, "json")];

  expect(message.author).toBe("Name marker");
  expect(JSON.stringify([message, exports.map(String)])).not.toContain("hidden.example");
  expect(JSON.stringify(events)).not.toMatch(/marker|hidden|Hello|"post"/);
  expect(await reader.outcomeOfGet(`/nodes/${message.id}/content`, { slot: "author" })).toBe("not-found");
  expect(String(await exportFile(admin, into, "mbox"))).toMatch(
    /<marker@hidden.example>.*<1@hidden.example>/s,
  );
  const forged = { type: "ImportMessage", board: into, subject: "", body: "", author: "Somebody else" };
  expect(await reader.outcome(forged)).toBe("forbidden");
});

test("a text past the limit is cut, and attached in full", async () => {
  const into = freshPath();
  const body = "A line of a long text.\n".repeat(50_000).trim();

  const { warnings } = await importFile(admin, mail({ Subject: "Long" }, body), into);

  expect(warnings).toEqual(["Line 1: the text is too long, so it is cut and attached in full."]);
  expect(await contentOf((await nodesUnder(admin, into))[0], "attachment-1")).toBe(`Long\n\n${body}`);
});

test("a thread whose first message is gone is exported as one thread", async () => {
  const [top, copy] = [freshPath(), freshPath()];
  const replies = ["B", "C"].map((subject) => post(top, subject, "", { replyTo: "$a" }));
  await admin.change(board(top), post(top, "A", "", { ref: "a" }), ...replies, remove("$a"));

  await importFile(admin, await exportFile(admin, top, "mbox"), copy);

  expect(await repliesOn(copy)).toEqual([
    ["B", undefined],
    ["C", "B"],
  ]);
});

test("what is no mbox, and what is no board, is refused", async () => {
  const top = freshPath();
  await admin.change(folder(top));

  expect((await tryImport(admin, "\nDear all,\n", freshPath(), { format: "mbox" })).detail).toMatch(
    /^At line 2: An mbox/,
  );
  expect((await tryImport(admin, mail({ Subject: "A" }), top)).code).toBe("wrong-parent");
  expect(await admin.outcomeOfGet("/exports", { node: top, format: "mbox" })).toBe("invalid");
});

test.each([
  ["Tue, 4 Mar 2003 05:06:07 +0130 (IST)", "2003-03-04T03:36:07.000Z"],
  ["Tuesday, 04-Mar-86 05:06:07 PST", "1986-03-04T13:06:07.000Z"],
  ["Tue Mar  4 05:06:07 CET 2003", "2003-03-04T04:06:07.000Z"],
  ["March 4, 2003 5:06 PM", "2003-03-04T17:06:00.000Z"],
  ["2003-03-04T05:06:07Z", "2003-03-04T05:06:07.000Z"],
  ["2003/03/04", "2003-03-04T00:00:00.000Z"],
  ["31 Feb 2003 05:06", undefined],
  ["version 2", undefined],
])("the date %s is %s", (header, time) => {
  expect(parseMailDate(header)).toBe(time && Date.parse(time));
});
