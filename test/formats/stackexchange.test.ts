import { beforeAll, expect, test } from "vitest";
import { postText } from "../../formats/stackexchange/dialect.ts";
import { emptyStores } from "../support/backend.ts";
import { makePrivate } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { sample } from "../support/samples.ts";
import { startSite } from "../support/site.ts";
import { dumpOf, leadsTo, messagesIn, table, zipOf } from "./communities.js";
import { counts, importFile, tryImport } from "./transfer.ts";

let site;
let admin;
beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
  await admin.change({ type: "Grant", node: "/", group: "everyone", level: "observer" });
});

const bring = async (files, into, query) => importFile(admin, await zipOf(files), into, query);

test("questions become threads, with their latest Markdown, authors, dates and credit", async () => {
  const report = await bring(dumpOf(2010), "/Modems");

  const [question, answer, closed, comment] = await messagesIn(admin, "/Modems");
  expect(report).toMatchObject({
    format: "stackexchange",
    created: 4,
    made: { message: 4 },
    public: { message: 4 },
    passedOver: { "tag wiki rows": 1, "comments whose post is not in the dump": 1, "the table of votes": 1 },
  });
  expect(question).toMatchObject({
    name: "Which modem?",
    author: "Asker 2010",
    properties: { date: "2010-03-01T10:00:00.000Z" },
  });
  expect(question.text).toBe(
    "# Need\n\nA *fast* one for `bbs`.\n\n    #include [tag:x] /q/3\n\nTags: `modems`, `c++`. By [Asker 2010](https://modems.example/users/7) on " +
      "[modems.example](https://modems.example/q/1), under [CC BY-SA 4.0](https://creativecommons.org/licenses/by-sa/4.0/).",
  );
  expect(answer.text).toMatch(
    /^Press `Esc`, as in .*\n\n```\na < b\n```\n\n\*\*Accepted answer\.\*\* .*CC BY-SA 2\.5/,
  );
  expect(comment.properties).toMatchObject({ replyTo: answer.id, thread: question.id });
  expect(closed).toMatchObject({ author: "Gone", properties: { closed: true } });
});

test("links and old addresses lead to the new places, for those who may see them", async () => {
  const [, answer, closed] = await messagesIn(admin, "/Modems");
  const link = /\((\/moved\/[^)]+)\)/.exec(answer.text)[1];

  for (const address of [link, "/questions/3/any-title", "/q/3/77"])
    expect(await leadsTo(site.guest, address)).toContain(closed.id);
  expect(await leadsTo(site.guest, "/questions/1/which-modem/2")).toMatch(new RegExp(`${answer.id}.*#`));
  expect(JSON.stringify(await admin.events())).not.toContain("aliases");

  await admin.change(makePrivate("/Modems"));
  expect([await leadsTo(site.guest, link), await leadsTo(site.guest, "/q/3")]).toEqual([
    404,
    await leadsTo(site.guest, "/q/999"),
  ]);
});

test("a later dump adds only what is new, and one undo takes an import out", async () => {
  await bring(dumpOf(2011), "/Later");
  const more = [{ Id: 5, PostTypeId: 2, ParentId: 3, CreationDate: "2012-01-01T00:00:00", Body: "Late" }];

  const second = await bring(dumpOf(2011, more), "/Later");
  expect(counts(second)).toEqual([1, 0, 4]);
  await admin.change({ type: "Undo", job: second.job });
  expect(await messagesIn(admin, "/Later")).toHaveLength(4);

  const whole = await bring(dumpOf(2013), "/Undone");
  await admin.change({ type: "Undo", job: whole.job });
  expect(await admin.outcomeOfGet("/nodes", { path: "/Undone" })).toBe("not-found");
  expect(counts(await bring(dumpOf(2013), "/Undone"))).toEqual([4, 0, 0]);
});

test("an erased author's words stay gone when the dump comes again, and all others stay", async () => {
  await bring(dumpOf(2014), "/Erased");
  const asker = (await admin.all("/accounts", { former: true })).find(
    ({ displayName }) => displayName === "Asker 2014",
  );
  await admin.change({ type: "EraseAccount", account: asker.id });

  const [again, elsewhere] = [await bring(dumpOf(2014), "/Erased"), await bring(dumpOf(2014), "/Elsewhere")];

  expect([again.created, elsewhere.created]).toEqual([0, 2]);
  expect(elsewhere.warnings.join()).toMatch(/Line 3 of "Posts.xml", line \d of "Comments.xml": 2 messages/);
  const [here, there] = [await messagesIn(admin, "/Erased"), await messagesIn(admin, "/Elsewhere")];
  expect(JSON.stringify([here, there])).not.toMatch(/Asker 2014|fast|thanks/);
  expect(JSON.stringify(there)).not.toContain("Which modem");
  for (const messages of [here, there]) expect(JSON.stringify(messages)).toMatch(/Press `Esc`.*Привет/);
});

test.each([
  [
    "a table that is cut off",
    { "Comments.xml": dumpOf(2015)["Comments.xml"].slice(0, -30) },
    /Comments\.xml.*line 4.*cut off/,
  ],
  [
    "a row without a time",
    { "Posts.xml": table("posts", [{ Id: 1, PostTypeId: 1 }]) },
    /Posts\.xml.*line 3.*CreationDate/,
  ],
  ["no posts", { "Posts.xml": "" }, /no Posts\.xml/],
])("%s is refused with its place, and nothing is written", async (_, files, detail) => {
  const head = await admin.head();

  const outcome = await tryImport(admin, await zipOf({ ...dumpOf(2015), ...files }), "/Broken");

  expect([outcome.detail, await admin.head()]).toEqual([expect.stringMatching(detail), head]);
});

const real = sample("stackexchange");
test.runIf(real)("a real dump's folder gives its counts", async () => {
  const { json } = await runSysop(await emptyStores(), ["import", real, "--into", "/Meta", "--json"]);

  expect(json).toMatchObject({ created: 399, passedOver: { "tag wiki rows": 8 } });
});

test.each([
  [
    "> One\n\n<!-- -->\n\n> Two",
    "<blockquote>One</blockquote><blockquote>Two</blockquote>",
    "> One\n\n> Two",
  ],
  [
    "So $a_1 \\\\ b_2$",
    '<p>So <span class="math-container">$a_1 \\\\ b_2$</span></p>',
    "So `$a_1 \\\\ b_2$`",
  ],
  ["_As typed_<!-- language: c -->", "<p><em>As typed</em></p>", "_As typed_"],
])("the typed text %j reads as it did at home", (typed, html, text) => {
  expect(postText(typed, html)).toBe(text);
});
