import { beforeAll, expect, test } from "vitest";
import {
  board,
  delegate,
  merge,
  moveThread,
  page,
  post,
  reply,
  setBody,
  split,
} from "../../support/commands.js";
import { sample } from "../../support/samples.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { postsOfDump } from "../../support/stack-exchange.js";

let site;
let admin;
let ann;
beforeAll(async () => {
  site = await serveDesk();
  ({ admin } = site);
  ann = await site.member("ann");
});

const namesOf = async (who, q, query) =>
  (await who.all("/search", { q, order: "relevance", ...query })).map(({ name }) => name);
const marked = ({ excerpt }) => excerpt.map(({ text, match }) => (match ? `[${text}]` : text)).join("");
const filler = (count) => "Some other words stand here. ".repeat(count);
const mail = (to, subject, date, fields) => ({
  type: "ImportMessage",
  board: to,
  subject,
  body: "zeppelin",
  author: "Graf",
  date,
  ...fields,
});

test("a subject counts more than a body, the writer's own words more than a quotation, and a short text more than a long one", async () => {
  await admin.change(
    board("/Rank"),
    post("/Rank", "Gramophone", filler(3)),
    post("/Rank", "Twice", `A gramophone, a fine gramophone. ${filler(2)}`),
    post("/Rank", "Once", `A gramophone. ${filler(3)}`),
    post("/Rank", "Long", `A gramophone. ${filler(12)}`),
    post("/Rank", "Quoted", `> A gramophone.\n${filler(3)}`),
  );

  expect(await namesOf(admin, "gramophone")).toEqual(["Gramophone", "Twice", "Once", "Long", "Quoted"]);
});

test("a rare word counts more than a common one, and what is hidden from the caller does not make a word common", async () => {
  await admin.change(
    board("/Open"),
    board("/Closed"),
    delegate("/Closed", "admin", "manager", { private: true }),
    post("/Open", "More tea", "tea tea tea samovar"),
    post("/Open", "More samovar", "tea samovar samovar samovar"),
    ...Array(8).fill(post("/Open", "Other", "tea")),
    ...Array(60).fill(post("/Closed", "Other", "samovar")),
  );

  expect(await namesOf(ann, "tea samovar")).toEqual(["More samovar", "More tea"]);
  expect(await namesOf(admin, "tea samovar")).toEqual(["More tea", "More samovar"]);
});

test("among hundreds of matches, an old one with the word in its subject still comes first, and pages give each match once", async () => {
  await admin.change(
    board("/Many"),
    post("/Many", "Kettle", "old"),
    post("/Many", "Dwells", "kettle kettle kettle"),
    ...Array.from({ length: 430 }, (_, index) => post("/Many", `N${index}`, `a kettle ${filler(1)}`)),
  );

  for (const order of ["relevance", "newest"]) {
    const names = await namesOf(admin, "kettle", { order, limit: 170 });
    expect([names.length, new Set(names).size]).toEqual([432, 432]);
    if (order === "relevance") expect(names.slice(0, 2)).toEqual(["Kettle", "Dwells"]);
  }
});

test("a member whose matches are mostly hidden gets full pages, also after their threads have moved", async () => {
  const { results } = await admin.change(
    ...Array(6).fill(post("/Open", "Seen", "teapot")),
    post("/Closed", "Moved", "teapot", { ref: "t" }),
    reply("/Closed", "$t", "teapot"),
    ...Array(300).fill(post("/Closed", "Hidden", "teapot")),
    ...Array.from({ length: 40 }, (_, index) => page(`/Hidden ${index}`, { body: "teapot" })),
    ...Array.from({ length: 40 }, (_, index) =>
      delegate(`/Hidden ${index}`, "admin", "manager", { private: true }),
    ),
  );

  for (const order of [undefined, "relevance", "newest"]) {
    const { items, next } = await ann.get("/search", { q: "teapot", order, limit: 5 });
    expect([items.map(({ name }) => name), next !== null]).toEqual([Array(5).fill("Seen"), true]);
  }
  await admin.change(moveThread(results[6].id, "/Open"));
  expect(await namesOf(ann, "teapot")).toHaveLength(8);
});

test("what a viewer may not open decides neither their match nor their excerpt", async () => {
  await admin.change(
    page("/Ledger", { body: "embezzled", properties: { description: "The ledger of 1999" } }),
    delegate("/Ledger", "ann", "viewer", { private: true }),
  );

  expect([await namesOf(ann, "ledger embezzled"), await namesOf(ann, "ledger -embezzled")]).toEqual([
    [],
    ["Ledger"],
  ]);
  expect((await ann.all("/search", { q: "ledger" })).map(marked)).toEqual(["The [ledger] of 1999"]);
  expect(await namesOf(admin, "ledger -embezzled")).toEqual([]);
});

test("an excerpt is plain text around the writer's own use of the words, and follows an edit", async () => {
  const body = `> the <b>sextant</b> was lost\n${filler(9)}\nI found the <b>Sextant</b>\nunder the stars. ${filler(9)}`;
  const id = await admin.make(post("/Open", "Lost", body));

  const [hit] = await admin.all("/search", { q: "sextant" });
  expect(marked(hit)).toMatch(
    /^….{20,50}I found the <b>\[Sextant\]<\/b> under the stars\. Some .{100,160}…$/,
  );

  await admin.change(setBody(id, "A new sextant"));
  expect((await admin.all("/search", { q: "sextant" })).map(marked)).toEqual(["A new [sextant]"]);
});

test("a long question that nothing answers word for word finds what has the most telling of its words, and says so", async () => {
  await admin.change(
    post("/Open", "Barometer", "Calibrate an aneroid barometer at sea level."),
    post("/Open", "Chatter", "How do I do my part?"),
  );
  const ask = (q, order = "relevance") => admin.get("/search", { q, order });

  expect(await ask("how to calibrate my aneroid barometer")).toMatchObject({
    items: [{ name: "Barometer" }],
    partial: true,
  });
  for (const [q, order] of [
    ["calibrate my barometer"],
    ["how to tune my aeolian harpsichord"],
    ["how to calibrate my aneroid barometer", "newest"],
  ]) {
    expect((await ask(q, order)).items, q).toEqual([]);
  }
});

test("a word of Chinese is found where mail has wrapped a line in it", async () => {
  await admin.change(post("/Open", "Wrapped", "他去了北\r\n京开会"));

  expect(await namesOf(admin, "北京")).toEqual(["Wrapped"]);
});

test("a hit names the thread that it is in now", async () => {
  const first = await admin.make(post("/Open", "Clocks"));
  const answer = await admin.make(reply("/Open", first, "escapement"));
  const threadOf = async () => (await admin.all("/search", { q: "escapement" }))[0].thread;

  expect(await threadOf()).toEqual({ id: first, subject: "Clocks" });
  await admin.change(split([answer], "Watches"));
  expect(await threadOf()).toEqual({ id: answer, subject: "Watches" });
  await admin.change(merge(answer, first));
  expect(await threadOf()).toEqual({ id: first, subject: "Clocks" });
});

test("filters narrow by author, kind, area and dates, and the newest is the one written last", async () => {
  await admin.change(board("/Air"), page("/Airships", { body: "zeppelin" }));
  await ann.change(post("/Air", "Today", "zeppelin"));
  await admin.change(
    mail("/Air", "March 31", "2003-03-31T23:59:00Z"),
    mail("/Air", "March 1", "2003-03-01T00:00:00Z"),
    mail("/Open", "2010", "2010-07-01T00:00:00Z", { author: "Eckener" }),
    mail("/Air", "1937", "1937-05-06T00:00:00Z"),
  );
  const found = (query) => namesOf(admin, "zeppelin", { order: "newest", limit: 2, ...query });

  expect(await found({})).toEqual(["Today", "Airships", "2010", "March 31", "March 1", "1937"]);
  expect([
    await found({ author: "ann" }),
    await found({ author: ann.id }),
    await found({ author: "eckener" }),
  ]).toEqual([["Today"], ["Today"], ["2010"]]);
  expect([await found({ author: "admin" }), await found({ author: "nobody" })]).toEqual([["Airships"], []]);
  expect([await found({ kind: "page" }), await found({ under: "/Open" })]).toEqual([["Airships"], ["2010"]]);
  for (const order of [undefined, "newest"]) {
    expect(await found({ order, from: "2003-03-02", to: "2003-03-31" })).toEqual(["March 31"]);
    expect(await found({ order, to: "1950-01-01" })).toEqual(["1937"]);
  }
  expect(await found({ from: "2003-04-01T00:00:00Z", to: "2011-01-01" })).toEqual(["2010"]);
  // As in history, a time without an offset is UTC, and a + may arrive as a space.
  expect(await found({ from: "2003-03-31T23:59", to: "2003-04-01T00:59 01:00" })).toEqual(["March 31"]);
});

const dump = sample("stackexchange");

test.runIf(dump)("on real text, a question's title finds its own thread among the first three", async () => {
  const posts = postsOfDump(dump);
  const questions = posts.filter(({ title }) => title);

  async function shareFound(under, subjectOf) {
    const commands = posts.map(
      ({ id, question, body, title = `Re: ${questions.find((one) => one.id === question).title}` }) =>
        post(under, subjectOf(title), body, { ref: id, replyTo: question && `$${question}` }),
    );
    const [, ...made] = (await admin.change(board(under), ...commands)).results;
    let found = 0;
    for (const question of questions) {
      const { items } = await admin.get("/search", {
        q: question.title,
        order: "relevance",
        under,
        limit: 3,
      });
      if (items.some(({ thread }) => thread.id === made[posts.indexOf(question)].id)) found += 1;
    }
    return found / questions.length;
  }

  const [withSubjects, withoutSubjects] = [
    await shareFound("/Whole", (title) => title),
    await shareFound("/Bodies", () => "-"),
  ];
  console.info(
    `Of ${questions.length} titles: ${(100 * withSubjects).toFixed(0)}%, and ${(100 * withoutSubjects).toFixed(0)}% with bodies alone.`,
  );
  expect(withSubjects).toBeGreaterThanOrEqual(0.9);
});
