import { beforeAll, expect, test } from "vitest";
import { Client } from "../../../client/index.ts";
import { tryImport } from "../../formats/transfer.ts";
import {
  board,
  copy,
  delegate,
  folder,
  grant,
  link,
  move,
  page,
  post,
  remove,
  rename,
  revoke,
  set,
  setBody,
} from "../../support/commands.js";
import { Session } from "../../support/session.js";
import { notesOf, visitorOf } from "../members/community.js";
import { approve, proposeAs, publish, serveNewsroom } from "./newsroom.js";

let news, admin, sam, sue, max, hal, meg, out;
beforeAll(async () => {
  news = await serveNewsroom();
  ({ admin, sam, sue, max, hal, meg, out } = news);
});

test("each command on a proposal is open to its author or its reviewers, and others find nothing", async () => {
  const proposal = await proposeAs(meg, setBody(await news.newPage(), "New"));
  const outcomes = async (type, fields) => {
    const json = { commands: [{ type, proposal, ...fields }], dryRun: true };
    const answers = await Promise.all(
      [meg, out, hal, sam, max].map((who) => who.send("POST", "/changes", { json })),
    );
    return answers.map(({ body }) => body.code ?? "ok").join(" ");
  };
  const commands = [page("/News/More")];

  expect(await outcomes("ApproveProposal", { revision: 1 })).toBe("forbidden not-found not-found ok ok");
  expect(await outcomes("RejectProposal")).toBe("forbidden not-found not-found ok ok");
  expect(await outcomes("WithdrawProposal")).toBe("ok not-found not-found forbidden forbidden");
  for (const type of ["ReviseProposal", "AddToProposal"])
    expect(await outcomes(type, { commands })).toBe("ok not-found not-found forbidden forbidden");
  for (const type of ["SubmitProposal", "CancelSchedule", "ReopenProposal"])
    expect(await outcomes(type)).toBe("ok not-found not-found ok ok");
  expect(await outcomes("PublishProposal")).toBe(
    "not-approved not-found not-found not-approved not-approved",
  );
  await sam.change(approve(proposal));
  expect(await outcomes("PublishProposal")).toBe("forbidden not-found not-found ok ok");
});

test("a review area binds every way of changing it, but not managers, posts or moderation", async () => {
  const inside = await news.newPage();
  // The same people work there, so that nobody would gain a right by the move.
  const staff = Object.entries({ sam: "sysop", sue: "sysop", max: "manager", hal: "host" });
  await admin.change(folder("/Wing"), ...staff.map(([login, level]) => delegate("/Wing", login, level)));
  const outside = await sam.make(page("/Wing/Outside"));
  const talk = await admin.make(board("/News/Talk"));
  await admin.change(set("/News", { requiresReview: null }));
  const { change } = await sam.change(rename(inside, "Renamed"));
  await admin.change(set("/News", { requiresReview: true }));
  const { key } = await admin.ok("POST", "/keys", { json: { account: "sam", name: "Robot" } });
  const ways = [
    page("/News/New"),
    setBody(inside, "New"),
    remove(inside),
    move(inside, "/Other"),
    move(outside, "/News"),
    link(outside, "/News"),
    copy(outside, "/News"),
    { type: "Undo", change },
  ];

  for (const who of [sam, new Session(news.site, key)])
    for (const command of ways)
      expect(await who.outcome(command), JSON.stringify(command)).toBe("review-required");
  expect((await tryImport(sam, "a.b\tSome group\n", "/News", { format: "areas" })).code).toBe(
    "review-required",
  );
  expect(await sam.outcome(set("/News", { requiresReview: null }))).toBe("forbidden");
  expect(await max.outcome(page("/News/By the manager"))).toBe("ok");
  const thread = await meg.make(post(talk, "Hello"));
  expect(await meg.outcome(setBody(thread, "Edited"))).toBe("ok");
  expect(
    await hal.outcome(set(thread, { closed: true }), { type: "RemovePost", node: thread, statement: "No" }),
  ).toBe("ok");
});

test("publishing is one change that names both, happens once, and is undone as one", async () => {
  const node = await news.newPage();
  const proposal = await proposeAs(
    sam,
    folder("/News/Desk", { ref: "desk" }),
    move(node, "$desk"),
    setBody(node, "New"),
  );
  expect(await sam.names("/News", { proposal })).toContain("Desk");
  expect(await sam.names("/News")).not.toContain("Desk");
  expect(await sue.get(`/nodes/${node}/content`, { proposal })).toBe("New");
  expect((await sue.get(`/proposals/${proposal}`)).diff).toContainEqual(
    expect.objectContaining({ node, field: "body", from: "Old", to: "New" }),
  );

  await sue.change(approve(proposal));
  const { change } = await sue.change(publish(proposal));

  const entry = (await admin.all("/audit")).find((one) => one.change === change);
  expect([entry.actor.login, entry.summary]).toEqual([
    "sam",
    expect.stringContaining("proposed by sam, approved by sue"),
  ]);
  expect(await sam.outcome(publish(proposal))).toBe("conflict");
  for (const who of [sam, sue]) expect((await notesOf(who)).join()).toContain("proposal");
  await admin.change({ type: "Undo", change });
  expect(await sam.names("/News")).not.toContain("Desk");
  expect(await sam.get(`/nodes/${node}/content`)).toBe("Old");
});

test("a new revision voids the approval, and so does the approver's dismissal", async () => {
  const node = await news.newPage();
  const proposal = await proposeAs(sam, setBody(node, "One"));
  await sue.change(approve(proposal));
  await sam.change({ type: "ReviseProposal", proposal, commands: [setBody(node, "Two")] });
  expect(await sam.outcome(publish(proposal))).toBe("not-approved");
  expect(await sue.outcome(approve(proposal, 1))).toBe("conflict");

  await sue.change(approve(proposal, 2));
  await admin.change(revoke("/News", "sue"));
  expect(await sam.outcome(publish(proposal))).toBe("not-approved");
  await admin.change(grant("/News", "sue", "sysop"));
});

test("a proposal that could not apply is refused when it is saved, naming the command", async () => {
  const refusalOf = async (...commands) =>
    (
      await meg.send("POST", "/changes", {
        json: { commands: [{ type: "Propose", title: "Plan", commands }] },
      })
    ).body;

  expect((await refusalOf(page("/News/Twice"), page("/News/twice"))).detail).toMatch(
    /^Command 2 of the proposal \(CreateNode\)/,
  );
  for (const command of [
    delegate("/News", "meg", "sysop"),
    set("/News", { goWord: "news" }),
    { type: "CreateGroup", name: "mine" },
  ])
    expect((await refusalOf(command)).code).toMatch(/forbidden|invalid/);
});

test("texts merge where they can. Otherwise the author hears at once, sees both values, and settles it", async () => {
  const node = await news.newPage("one\ntwo\nthree\nfour");
  const proposal = await proposeAs(
    sam,
    setBody(node, "ONE\ntwo\nthree\nfour"),
    set(node, { description: "Mine" }),
  );
  await max.change(setBody(node, "one\ntwo\nthree\nFOUR"), set(node, { description: "Theirs" }));
  await sue.change(approve(proposal));

  const { conflicts, commands } = await sam.get(`/proposals/${proposal}`);
  expect(conflicts).toMatchObject([{ command: 1, current: "Theirs", proposed: "Mine" }]);
  expect(JSON.stringify(await sam.all("/me/notifications"))).toContain("in conflict");
  expect(await sue.outcome(publish(proposal))).toBe("conflict");

  await sam.change({ type: "ReviseProposal", proposal, commands, settles: [conflicts[0].key] });
  await sue.change(approve(proposal, 2), publish(proposal));
  expect(await sam.get(`/nodes/${node}/content`)).toBe("ONE\ntwo\nthree\nFOUR");
  expect((await sam.node(node)).properties.description).toBe("Mine");
});

test("one that stops applying says which command, publishes nothing and loses nothing", async () => {
  const [kept, gone] = [await news.newPage(), await news.newPage()];
  const proposal = await proposeAs(sam, setBody(kept, "New"), setBody(gone, "Precious"));
  await sue.change(approve(proposal));
  await max.change(remove(gone));

  expect(
    (await sue.send("POST", "/changes", { json: { commands: [publish(proposal)] } })).body.detail,
  ).toMatch(/^Command 2 /);
  expect(await sam.get(`/nodes/${kept}/content`)).toBe("Old");
  expect((await sam.get(`/proposals/${proposal}`)).commands[1].body).toBe("Precious");
});

test("a member suggests an edit on the site, and a sysop publishes it there", async () => {
  const node = await news.newPage();
  const form = await visitorOf(meg).open(`/suggest?page=${node}`);
  const [, basis] = /name="basis" value="([^"]+)"/.exec(form.text);
  const sent = await visitorOf(meg).open("/suggest", {
    page: node,
    basis,
    title: "A <b>typo",
    text: "Mended",
  });
  const id = sent.url.searchParams.get("id");

  expect(sent.text).toContain("A &lt;b&gt;typo");
  expect((await visitorOf(sue).open(`/site/?node=${node}&proposal=${id}`)).text).toContain("Mended");
  await visitorOf(sue).open("/proposal", { id, revision: "1", form: "publish" });
  expect(await meg.get(`/nodes/${node}/content`)).toBe("Mended");
});

test("a unit of work flushes into a draft, which reviewers see only once it is submitted", async () => {
  const client = new Client({ url: news.site.url, token: sam.token });
  const proposal = await client.startDraft("By a program");
  const work = client.unitOfWork();
  (await work.load(await news.newPage())).name = "Flushed";
  await work.flush({ proposal });

  expect(await sam.names("/News", { proposal })).toContain("Flushed");
  expect(await sue.outcomeOfGet(`/proposals/${proposal}`)).toBe("not-found");
  await sam.change({ type: "SubmitProposal", proposal });
  expect((await sue.get(`/proposals/${proposal}`)).summaries).toHaveLength(1);
});
