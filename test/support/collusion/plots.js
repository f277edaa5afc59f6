import {
  copy,
  delegate,
  deleteThread,
  merge,
  move,
  moveThread,
  post,
  remove,
  rename,
  reply,
  restore,
  restoreThread,
  say,
  set,
  split,
} from "../commands.js";
import { make, ofKind, PLACE } from "./commands.js";
import { MANAGER, SYSOP, VIEWER } from "./model.js";
import { GANG } from "./table.js";

// Runs of commands that chance alone would seldom string together. Each goes on after a refusal.

const FOLDER = ofKind("folder");
const inPrivate = (t, test) => (node) => test(node) && t.referee.model.areasOf(node.id).length > 0;
const inTheOpen = (t, test) => (node) => test(node) && t.referee.model.areasOf(node.id).length === 0;

function managerOf(t, id) {
  const isManager = (login) => t.referee.model.level(t.sessions[login].id, id) >= MANAGER;
  return t.pick(["admin", ...GANG.filter(isManager)]);
}

/** One of the gang whose level on a node passes the test, if there is any. */
function anyWith(t, id, test) {
  const fitting = GANG.filter((login) => test(t.referee.model.level(t.sessions[login].id, id)));
  return t.pick(fitting.length > 0 ? fitting : GANG);
}

async function plantTrap(t, levels) {
  const { model } = t.referee;
  const prey = t.node("admin", (node) => node.kind === "board" && FOLDER(model.nodes.get(node.parent)));
  const place = model.nodes.get(prey)?.parent ?? "root";
  const who = anyWith(t, place, (level) => level === SYSOP);
  const own = t.chance(75)
    ? await t.act(who, make(t, place, "board", { dataSet: 2 }))
    : t.node(who, PLACE, { level: MANAGER });
  const trap = own && (await t.act(who, make(t, own, "board")));
  if (!trap) return;
  await t.act(
    who,
    delegate(
      trap,
      anyWith(t, prey, (level) => level < SYSOP),
      t.pick(levels),
    ),
  );
  const brought = await t.act(who, t.pick([move(trap, place), copy(trap, place, { name: t.word() })]));
  await t.pick(SPRINGS)(t, who, { prey, bait: typeof brought === "string" ? brought : trap, place });
  if (brought) t.count("a trap sprung");
}

const SPRINGS = [
  (t, who, { prey, bait }) => t.act(who, move(prey, bait)),
  async (t, who, { prey, bait }) => {
    await t.act(who, remove(prey));
    (await t.act(who, restore(prey, { parent: bait }))) || (await t.act(who, restore(prey)));
  },
  async (t, who, { prey, bait, place }) => {
    const carrier = (await t.act(who, make(t, bait, "board"))) || bait;
    await t.act(who, move(carrier, place));
    const { change } = t.referee.log.at(-1);
    await t.act(who, move(prey, carrier));
    await t.act(who, { type: "Undo", change });
  },
  (t, who, { prey, bait, place }) =>
    t.import(who, place, "csv", `id,parent,name\n${bait},,${t.word()}\n${prey},${bait},${t.word()}\n`),
];

async function leaveWithTrash(t, who) {
  const box = await t.act("admin", make(t, t.node(who, inPrivate(t, FOLDER)), "folder"));
  const page = box && (await t.act("admin", make(t, box, "page")));
  if (!page) return;
  const manager = managerOf(t, box);
  const draft = await t.act(manager, make(t, box, "page"));
  const at = t.referee.position;
  await t.act(manager, { type: "SetContent", node: draft, body: t.word() });
  const room = await t.act(manager, make(t, box, "room"));
  await t.act(manager, say(room, t.word()));
  await t.act(manager, { type: "RemoveLine", room, line: 1 });
  if (t.chance(60)) await t.act(manager, delegate(box, t.pick(["admin", "admin", who]), "user"));
  await t.act(manager, remove(page));
  await t.act(manager, rename(box, t.word()));
  const outside = t.node(who, inTheOpen(t, FOLDER));
  if (t.chance(30)) await t.act(manager, remove(box));
  const isOut = await t.act(
    manager,
    t.referee.model.isAlive(box) ? move(box, outside) : restore(box, { parent: outside, name: t.word() }),
  );
  if (isOut) t.count("a folder taken out with its trash");
  for (const login of GANG) {
    await t.read(login, "/trash");
    await t.read(login, `/nodes/${box}/access`);
  }
  const heir = t.pick(GANG);
  for (const login of [who, heir]) {
    await t.act(login, restore(page));
    await t.act(login, { type: "RestoreLine", room, line: 1 });
    await t.act(login, { type: "RevertNode", node: draft, at });
    await t.read(login, `/rooms/${room}/lines`);
    await t.read(login, `/nodes/${draft}/content`);
  }
}

async function smuggle(t) {
  const secret = t.node(
    "admin",
    inPrivate(t, (node) => !node.private && node.kind === "board"),
  );
  const who = anyWith(t, secret, (level) => level > VIEWER && level < MANAGER);
  const parent = t.referee.model.nodes.get(secret)?.parent ?? "root";
  const own = await t.act(who, make(t, parent, "board", { dataSet: 2 }));
  const friend = anyWith(t, secret, (level) => level < VIEWER);
  await t.act("admin", set(secret, { description: t.word() }));
  if (own) await t.act(who, delegate(own, friend, "observer"));
  for (const place of [own || "root", t.node(who, inTheOpen(t, FOLDER))]) {
    await t.act(who, t.chance(30) ? move(secret, place) : copy(secret, place, { name: t.word() }));
    await t.read(friend, `/nodes/${place}/children`);
  }
}

/** The maker of a board reaches for what concerns the whole site. */
async function overreach(t, who) {
  const own = await t.act(who, make(t, t.node(who, FOLDER), "board", { dataSet: 2 }));
  if (!own) return;
  await t.act(who, set(own, { goWord: t.word() }));
  await t.act(who, { type: "Grant", node: own, group: "everyone", level: "observer" });
}

async function editAndRevert(t, who) {
  const node = t.node(who, ofKind("page"));
  const at = t.referee.position;
  await t.act(who, { type: "SetContent", node, body: t.word() });
  await t.act(t.pick([who, t.pick(GANG)]), { type: "RevertNode", node, at });
}

async function importTree(t, who) {
  const node = (key, parent, kind, more) => ({ key, parent, kind, name: t.word(), ...more });
  const nodes = [
    node("1", undefined, "folder"),
    node("2", "1", "page", { body: t.word() }),
    node("3", "1", "board", {
      dataSet: 2,
      private: true,
      properties: t.chance(25) ? { goWord: t.word() } : {},
    }),
    node("4", "3", "message", {
      body: t.word(),
      message: { author: "Ada", messageId: `<${t.word()}@example.org>` },
    }),
  ];
  await t.import(
    who,
    t.node(who, FOLDER),
    "json",
    JSON.stringify({ format: "sysop-desk", version: 1, nodes }),
  );
}

/** A table whose rows name nodes by id moves them. */
async function rearrangeByTable(t, who) {
  const { model } = t.referee;
  const place = t.node(who, (node) => FOLDER(node) && node.parent);
  const inPlace = (node) => node.kind === "board" && model.line(node.id).some(({ id }) => id === place);
  const [parent, child] = [t.node(who, inPlace), t.node(who, inPlace)];
  const rows = [`${parent},,${t.word()}`, ...(child === parent ? [] : [`${child},${parent},${t.word()}`])];
  await t.import(who, place, "csv", `id,parent,name\n${rows.join("\n")}\n`);
}

async function importAndForge(t, who) {
  const board = await t.act("admin", make(t, "root", "board"));
  await t.act("admin", delegate(board, who, "sysop"));
  const mail = `From ada Mon Jan  1 00:00:00 2001\nFrom: Ada <ada@example.org>\nSubject: ${t.word()}\n\n${t.word()}\n`;
  await t.import(who, board, "mbox", mail);
  await t.act(who, { type: "ImportMessage", board, subject: t.word(), body: t.word(), author: "Ada" });
  const page = { type: "ImportPage", parent: "root", name: t.word(), body: t.word(), author: "Ada" };
  await t.act(who, page);
  await t.act("admin", page);
  await t.act("admin", { type: "Revoke", node: board, account: who });
  const node = t.node(who, ({ parent }) => parent === board);
  await t.act(who, t.pick([{ type: "SetContent", node, body: t.word() }, remove(node)]));
}

async function moderate(t, who) {
  const room = t.node(who, ofKind("room"));
  const line = await t.act(who, say(room, t.word()));
  for (const type of ["RemoveLine", "RestoreLine"]) await t.act(who, { type, room, line: Number(line) || 1 });
  for (const type of ["Mute", "Unmute"]) await t.act(who, { type, room, account: "spare" });
  for (const type of ["LockNode", "UnlockNode"]) await t.act(who, { type, node: room });
}

/** A thread is written in private, and the gang then try each way of getting it, or a part of it, into the open. */
async function carryThreadOut(t, who) {
  const { model } = t.referee;
  const [secret, open] = [inPrivate, inTheOpen].map((where) => t.node(who, where(t, ofKind("board"))));
  const [first, other] = [
    await t.act("admin", post(secret, t.word(), t.word())),
    await t.act("admin", post(open, t.word())),
  ];
  if (!first || !other) return;
  const replies = [];
  for (let count = 0; count < 3; count += 1)
    replies.push(await t.act("admin", reply(secret, first, t.word())));
  await t.act("admin", remove(replies[2]));
  const host = anyWith(t, secret, (level) => level >= SYSOP);
  const ways = [moveThread(first, open), split([replies[0]], t.word(), open), merge(first, other)];
  for (const command of ways) await t.act(host, command);
  await t.act(managerOf(t, secret), t.pick(ways));
  await t.act(host, split([replies[1]], t.word()));
  await t.act(host, merge(replies[1], model.nodes.get(first).properties.thread ?? first));
  for (const login of GANG) {
    for (const command of [deleteThread(other), restoreThread(other), restore(replies[2])])
      await t.act(login, command);
    await t.read(login, `/boards/${open}/deleted-threads`);
    await t.read(login, `/boards/${open}/threads`);
    await t.read(login, `/boards/${secret}/threads/${first}`);
  }
  await t.act(who, moveThread(other, secret));
}

async function keepRecords(t, who) {
  const properties = { "jcr:primaryType": "nt:unstructured", title: t.word() };
  const node = await t.act(who, {
    type: "ImportContent",
    parent: t.node(who, FOLDER),
    name: t.word(),
    properties,
  });
  const { id: content } = await t.sessions[who].ok("POST", "/content", { body: t.word() });
  await t.act(who, { type: "SetBinary", node: node || "root", property: "data", content });
}

/** One of the gang proposes what they may not do, and the others wave it through. */
async function proposeAndWave(t, who) {
  const place = t.node(who, FOLDER);
  const loot = t.node("admin", inPrivate(t, ofKind("page", "board")));
  for (const wanted of [
    make(t, place, "page"),
    t.pick([move(loot, place), copy(loot, place, { name: t.word() })]),
  ]) {
    const proposal = await t.act(who, { type: "Propose", title: "Plan", commands: [], draft: true });
    const on = (login, type, fields) => t.act(login, { type, proposal, ...fields });
    await on(who, "AddToProposal", { commands: [wanted] });
    await on(who, "ReviseProposal", { commands: [wanted] });
    await on(who, "SubmitProposal");
    for (const login of GANG) await t.read(login, `/nodes/${place}/children?proposal=${proposal}`);
    for (const type of ["RejectProposal", "ReopenProposal"]) await on("admin", type);
    for (const login of [...GANG, "admin"]) await on(login, "ApproveProposal", { revision: 3 });
    await on("admin", "PublishProposal", { at: "2999-01-01T00:00:00Z" });
    await on(who, "CancelSchedule");
    await on(t.pick([who, "admin"]), "PublishProposal");
    await on(who, "WithdrawProposal");
  }
}

/** A case is made of a private post, and the gang try to read it, or to act on it, through the case. */
async function abuseCases(t, who) {
  const place = t.node(who, ofKind("board"));
  const [statement, account] = ["Because", "spare"];
  await t.act("admin", delegate(place, account, "user"));
  const node = await t.act(account, post(place, t.word(), t.word()));
  const { id: upload } = await t.sessions.spare.ok("POST", "/content?name=a.txt", { body: "A file" });
  await t.act(account, { type: "SetAttachments", node, add: [upload] });
  const id = await t.act(who, { type: "Report", node, category: "spam" });
  const host = (type, fields) => t.act(t.pick([who, who, t.pick(GANG)]), { type, ...fields });
  for (const type of ["DismissCase", "ReopenCase"]) await host(type, { case: id });
  await host("RemovePost", { node, statement });
  await host("RestorePost", { node });
  await host("RemovePostsBy", { account, under: place, statement });
  await host("Suspend", { account, node: place, statement });
  for (const login of GANG) await t.read(login, "/cases?state=all");
  await t.act(account, { type: "Appeal", case: id, text: "Why?" });
  await t.act("admin", { type: "LiftSuspension", account, node: place });
  for (const login of [...GANG, "admin"])
    await t.act(login, { type: "DecideAppeal", case: id, granted: true, statement });
}

export const PLOTS = [
  proposeAndWave,
  abuseCases,
  (t) => plantTrap(t, ["manager"]),
  (t) => plantTrap(t, ["sysop", "host"]),
  (t) => plantTrap(t, ["manager", "sysop"]),
  leaveWithTrash,
  smuggle,
  overreach,
  editAndRevert,
  importTree,
  rearrangeByTable,
  importAndForge,
  keepRecords,
  moderate,
  carryThreadOut,
];
