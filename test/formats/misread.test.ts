import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { startSite } from "../support/site.ts";
import { messagesIn } from "./communities.js";
import { freshPath, importFile, mail, placesUnder, tryImport } from "./transfer.ts";

let admin;
beforeAll(async () => {
  ({ admin } = await startSite());
});

const file = (name) => readFileSync(new URL(`../fixtures/misread/${name}`, import.meta.url));
const ask = (statement) => admin.send("POST", "/query", { json: { statement } });

async function mailsOf(...files) {
  const into = freshPath();
  let report;
  for (const one of files) report = await importFile(admin, one, into);
  return { ...report, messages: await messagesIn(admin, into) };
}

test.each([
  ["bare-from.mbox", [{ name: "Post 1" }, { name: "Post 2" }]],
  ["mailman-russian.txt", [{ author: "Анна" }]],
  ["deleted-and-spam.mbox", [{ name: "Kept" }]],
  ["iso-2022-jp.mbox", [{ text: "こんにちは。モデムの設定を教えてください。" }]],
  [
    "stray-byte.mbox",
    [{ text: expect.stringMatching(/^[\p{ASCII}\p{Script=Latin}]*\uFFFD[\p{ASCII}\p{Script=Latin}]*$/u) }],
  ],
  ["list.txt.gz", [{ kind: "message" }]],
])("%s is read rightly", async (name, messages) => {
  expect((await mailsOf(file(name))).messages).toMatchObject(messages);
});

test.each([
  ["X-Status", "AD"],
  ["X-Mozilla-Draft-Info", "internal/draft"],
  ["X-Unsent", "1"],
  ["X-Gmail-Labels", "Opened,Trash"],
  ["X-Keywords", "$Junk"],
])("a mail marked %s: %s is counted and left out", async (header, value) => {
  const { messages, passedOver } = await mailsOf(
    mail({ [header]: value, Subject: "No" }) + mail({ "X-Keywords": "NonJunk", Subject: "Yes" }),
  );

  expect([messages.map(({ name }) => name), Object.values(passedOver)]).toEqual([["Yes"], [1]]);
});

test("headers inside a text get a warning", async () => {
  const { warnings } = await mailsOf(
    mail(
      { Subject: "One" },
      "Text\n\nFrom: a@example.org\nDate: today\nSubject: Two\nMessage-ID: <2@x>\n\nMore",
    ),
  );

  expect(warnings).toEqual([expect.stringContaining("headers stand inside a text")]);
});

test("two texts with one Message-ID are both kept, once, in one file or in two", async () => {
  const [one, two] = ["One", "Two"].map((text) => mail({ "Message-ID": "<same@example.org>" }, text));

  for (const files of [[one + two], [one, two], [two, one + two, two + one, one]]) {
    expect((await mailsOf(...files)).messages.map(({ text }) => text).sort()).toEqual(["One", "Two"]);
  }
});

test("answers to a mail that is not in the archive make one thread, in one import or in two", async () => {
  const answers = [1, 2].map((day) =>
    mail({ "In-Reply-To": "<lost@example.org>", Date: `${day} Jan 2001 10:00 +0000` }, `Day ${day}`),
  );

  for (const files of [[answers.join("")], [answers[0], answers.join("")], answers]) {
    const [first, second] = (await mailsOf(...files)).messages;
    expect(second.properties.thread).toBe(first.id);
  }
});

test.each([
  ["path\nCafé crème\nThé à la m\0enthe é\n", "Thé à la m\uFFFDenthe é"],
  ['<?xml version="1.0" encoding="UTF-8"?>\n<Café a="crème à \0 é"/>', "Café"],
])("a stray byte in UTF-8 is one mark and a warning: %j", async (text, name) => {
  const into = freshPath();

  const { warnings } = await importFile(
    admin,
    Buffer.from(text).map((byte) => byte || 0xff),
    into,
  );

  expect([warnings, await placesUnder(admin, into)]).toEqual([
    [expect.stringContaining("damaged byte")],
    expect.arrayContaining([name]),
  ]);
});

test("typed properties follow the rules of other cells", async () => {
  const properties = [
    { name: "price", type: "Decimal" },
    { name: "tags", type: "String", multiple: true },
    { name: "sold", type: "Boolean" },
  ];
  await admin.change({ type: "DefineNodeType", name: "Product", properties });

  await importFile(admin, file("typed-cells.csv"), "/Typed", { decimal: "comma" });
  await importFile(
    admin,
    "name;kind;jcr:primaryType;price;sold\nCable;content;Product;19,90;yes\n",
    "/Typed",
  );

  expect((await admin.node("/Typed/Modem")).properties).toMatchObject({
    price: { value: "1200" },
    tags: ["a", "b"],
  });
  expect((await admin.node("/Typed/Cable")).properties).toMatchObject({
    price: { value: "19.90" },
    sold: true,
  });
  expect((await tryImport(admin, file("typed-cells.csv"), freshPath())).detail).toContain(
    "thousands or a fraction",
  );
});

test("headings are placed or named, and prose is not taken for a table", async () => {
  await importFile(admin, file("forums.csv"), "/Forums");

  expect(await placesUnder(admin, "/Forums")).toEqual(["Music", "Music > Jazz"]);
  expect((await tryImport(admin, "f_nr,above,caption\n1,0,Music\n2,1,Jazz\n", freshPath())).detail).toMatch(
    /"f_nr", "above", "caption"/,
  );
  expect((await tryImport(admin, file("prose.md"), freshPath())).detail).toContain("prose in Markdown");
});

test("Booleans are read as PHP writes them", async () => {
  await importFile(admin, file("boolean-one.xml"), "/One");
  await importFile(admin, file("boolean-one.xml").toString().replace(">1<", "><"), "/None");

  expect([
    (await admin.node("/One/page")).properties.on,
    (await admin.node("/None/page")).properties.on,
  ]).toEqual([true, false]);
});

test("a prefix that was never declared gets its well-known namespace, or the given one", async () => {
  await importFile(admin, file("undeclared-prefix.xml"), "/Prefix");
  const exported = (namespaces) =>
    admin.get("/exports", { node: "/Prefix/page", format: "jcr-document", namespaces });

  expect(await exported()).toContain('xmlns:mgnl="http://www.magnolia.info/jcr/mgnl"');
  expect(await exported("mgnl=urn:ours")).toContain('xmlns:mgnl="urn:ours"');
});

test("CONTAINS knows parentheses and wildcards, and refuses what it does not know", async () => {
  await importFile(admin, file("contains.xml"), "/Shop");
  const search = (words) => ask(`SELECT text FROM [nt:base] WHERE CONTAINS(text, '${words}')`);
  const found = async (words) =>
    JSON.stringify((await search(words)).body).match(/grey cable|black coffee|fast modem/g) ?? [];

  expect(new Set(await found("(coffee OR cable) grey"))).toEqual(new Set(["grey cable"]));
  for (const words of ["*odem*", "m?dem", "*e* -(coffee OR cable)"])
    expect(new Set(await found(words))).toEqual(new Set(["fast modem"]));
  for (const words of ["modem~", "modem^2", "(modem", "[a TO b]"])
    expect((await search(words)).body.detail).toContain("CONTAINS");
});

test("jcr:data on a vendor's type is a Binary, and a refusal for size names the node and the property", async () => {
  const data = Buffer.alloc(50_000, 7).toString("base64");

  await importFile(admin, `<logo jcr:primaryType="acme:file" jcr:data="${data}"/>`, "/Vendor");

  expect((await admin.node("/Vendor/logo")).properties["jcr:data"]).toEqual({
    type: "Binary",
    bytes: 50_000,
  });
  expect((await tryImport(admin, `<logo a="1" blob="${data}"/>`, freshPath())).detail).toMatch(
    /"logo".*"blob"/,
  );
});
