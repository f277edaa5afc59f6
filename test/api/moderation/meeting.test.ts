// Where moderation meets undo, moves, suspensions and notifications.
import { beforeAll, expect, test } from "vitest";
import { board, delegate, folder, page, post, set } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { visitorOf, write } from "../members/community.js";
import { approve } from "../proposals/newsroom.js";

const statement = "Against the rules";
let site, admin, hal, hue, far, talk, other;
let strangers = 0;
const newMember = () => site.member(`member${++strangers}`);
const undo = (who, { change }) => who.change({ type: "Undo", change });
const textsOf = async (who) => (await who.all("/me/notifications")).map(({ text }) => text).join("\n");

beforeAll(async () => {
  site = await serveDesk();
  admin = site.admin;
  [hal, hue, far] = [await site.member("hal"), await site.member("hue"), await site.member("far")];
  await admin.change(folder("/Club"), set("/", { holdWords: ["casino"] }));
  [talk, other] = [await admin.make(board("/Club/Talk")), await admin.make(board("/Other"))];
  await admin.change(
    delegate("/Club", "hal", "host"),
    delegate("/Club", "hue", "host"),
    delegate("/Other", "far", "host"),
  );
});

/** A post that hal has removed, with a suspension, and how its writer stands. */
async function decidedCase() {
  const writer = await newMember();
  const node = await write(writer, talk, "Harmless");
  const decision = await hal.change(
    { type: "RemovePost", node, statement },
    { type: "Suspend", account: writer.id, node: "/Club", statement },
  );
  const { id } = decision.results[0];
  const standing = async () => [
    (await writer.all("/me/cases"))[0].state,
    await writer.outcomeOfGet(`/nodes/${node}`),
    await writer.outcome(post(talk, "Again")),
  ];
  async function appealAndGrant() {
    await writer.change({ type: "Appeal", case: id, text: "Why?" });
    return hue.change({ type: "DecideAppeal", case: id, granted: true, statement: "Agreed" });
  }
  return { id, writer, decision, standing, appealAndGrant };
}

async function heldPost(more) {
  const writer = await newMember();
  const { results } = await writer.change(post(talk, "Cards", "At the casino", more));
  return { writer, proposal: results[0].proposal };
}

test("a decision that an appeal has reversed is not taken back a second time", async () => {
  const { decision, standing, appealAndGrant } = await decidedCase();
  const grant = await appealAndGrant();

  expect((await undo(hal, decision)).change).toBeNull();
  await undo(admin, grant);

  expect(await standing()).toEqual(["appealed", "not-found", "suspended"]);
});

test("a host takes back their own grant of an appeal, and their own undo", async () => {
  const appealed = await decidedCase();
  await undo(hue, await appealed.appealAndGrant());
  expect(await appealed.standing()).toEqual(["appealed", "not-found", "suspended"]);

  const { decision, standing } = await decidedCase();
  const redone = await undo(hal, await undo(hal, decision));
  expect(await standing()).toEqual(["decided", "not-found", "suspended"]);
  await undo(hal, redone);
  expect(await standing()).toEqual(["reversed", "ok", "ok"]);
});

test("the queue does not call a case decided once its decision has been taken back", async () => {
  const node = await write(await newMember(), other, "Fine");
  await hal.change({ type: "Report", node, category: "spam" });
  await undo(far, await far.change({ type: "RemovePost", node, statement }));

  const { text } = await visitorOf(far).open("/moderation");

  expect(text).toContain("1 report");
  expect(text).not.toContain("decided by");
});

test("where changes need a review, only a manager is offered the removal of a page", async () => {
  const [sysop, manager] = [await newMember(), await newMember()];
  await admin.change(
    folder("/Checked", { properties: { requiresReview: true } }),
    delegate("/Checked", sysop.id, "sysop"),
    delegate("/Checked", manager.id, "manager"),
  );
  const node = await admin.make(page("/Checked/Rules", { body: "Be kind" }));
  await far.change({ type: "Report", node, category: "other" });
  const [{ id }] = await sysop.all("/cases");

  expect((await sysop.get(`/cases/${id}`)).mayRemove).toBe(false);
  expect(await sysop.outcome({ type: "RemovePost", node, statement })).toBe("review-required");
  expect((await manager.get(`/cases/${id}`)).mayRemove).toBe(true);
});

test("a held reply goes along with its thread, to the hosts of the new board", async () => {
  const thread = await write(await newMember(), talk, "A question");
  const { proposal } = await heldPost({ replyTo: thread });

  await admin.change({ type: "MoveThread", thread, board: other });

  expect(await hal.outcome(approve(proposal))).toBe("not-found");
  expect(await admin.node(await far.make(approve(proposal)))).toMatchObject({
    parent: other,
    properties: { thread },
  });
});

test("removing all of a member's posts rejects their held reply, even if what it answers is gone", async () => {
  const replyTo = await write(await newMember(), talk, "A question");
  const { writer, proposal } = await heldPost({ replyTo });
  await admin.change({ type: "DeleteNode", node: replyTo });

  await hal.change({ type: "RemovePostsBy", account: writer.id, under: "/Club", statement });

  expect((await writer.get(`/proposals/${proposal}`)).state).toBe("rejected");
});

test("the writer of a held thread is led to it once it is approved, and follows it", async () => {
  const { writer, proposal } = await heldPost();

  const thread = await hal.make(approve(proposal));

  expect((await writer.get(`/proposals/${proposal}`)).node).toBe(thread);
  await eventually(() => writer.all("/me/follows")).toEqual([{ id: thread }]);
});

test("a held post that cannot be published tells its host why, and offers no approval", async () => {
  const { writer, proposal } = await heldPost();
  await hal.change({ type: "Suspend", account: writer.id, node: "/Club", statement });

  const { text } = await visitorOf(hal).open(`/proposal?id=${proposal}`);

  expect(text).toContain("Its author is suspended there.");
  expect(text).not.toMatch(/You are suspended|Approve and publish/);
});

test("a suspended member is not asked for a suggestion that would be refused", async () => {
  const rules = await admin.make(page("/Club/Rules", { body: "Be kind" }));
  const { writer } = await decidedCase();

  expect((await visitorOf(await newMember()).open(`/site/?node=${rules}`)).text).toContain("Suggest an edit");
  expect((await visitorOf(writer).open(`/site/?node=${rules}`)).text).not.toContain("Suggest an edit");
  expect((await visitorOf(writer).open(`/suggest?page=${rules}`)).text).not.toContain("<textarea");
});

test("no host is called to a held post or an appeal that another has dealt with", async () => {
  const host = await newMember();
  await admin.change(delegate("/Club", host.id, "host"));
  const { proposal } = await heldPost();
  const { id, writer } = await decidedCase();
  await writer.change({ type: "Appeal", case: id, text: "Why?" });
  expect(await textsOf(host)).toMatch(/An appeal waits.*\n.*waits for approval/);

  await hue.change(approve(proposal), { type: "DecideAppeal", case: id, granted: false, statement });

  expect(await textsOf(host)).toBe("");
});

test("a removed reply does not keep a thread's followers from hearing of the next", async () => {
  const [starter, follower] = [await newMember(), await newMember()];
  const replyTo = await write(starter, talk, "A question");
  await follower.ok("PUT", `/me/follows/${replyTo}`);
  const spam = await write(await newMember(), talk, "Spam", { replyTo });
  expect(await follower.all("/me/notifications")).toMatchObject([{ node: spam }]);
  await hal.change({ type: "RemovePost", node: spam, statement });

  const answer = await write(starter, talk, "An answer", { replyTo });

  expect(await follower.all("/me/notifications")).toMatchObject([{ node: answer }]);
});

test("a preview has nothing to follow", async () => {
  const { writer, proposal } = await heldPost();
  const { node } = await writer.get(`/proposals/${proposal}`);

  const { text } = await visitorOf(writer).open(`/site/?node=${node}&proposal=${proposal}`);

  expect(text).toContain("At the casino");
  expect(text).not.toContain('action="/follow"');
});
