// Random work in a small area, with few names and values, so that people keep meeting each other's decisions.
import { isAlive } from "../../../domain/tree/walk.ts";

const pick = (items, number) => items[number % items.length];
const NAMES = ["a", "b", "c"];
const mail = (board, fields) => ({
  type: "ImportMessage",
  board,
  subject: "s",
  body: "b",
  author: "A",
  ...fields,
});

const create = (kind) => (at) => ({
  type: "CreateNode",
  parent: at.live("folder"),
  kind,
  name: `${kind}${at.n}`,
});
const rename = (at) => ({ type: "RenameNode", node: at.live(), name: pick(NAMES, at.n) });
const describe = (at) => ({
  type: "SetProperties",
  node: at.live("folder", "page", "board", "room"),
  properties: { description: pick(NAMES, at.n), ...(at.n % 4 === 0 && { notes: pick(NAMES, at.n >> 2) }) },
});
const relocate = (at) => ({
  type: "MoveNode",
  node: at.live("folder", "page", "room"),
  parent: at.other("folder"),
});
const trash = (at) =>
  at.isDeleted(at.any()) ? { type: "RestoreNode", node: at.any() } : { type: "DeleteNode", node: at.any() };
const restore = (at) => ({
  type: "RestoreNode",
  node: at.deleted(),
  ...(at.n % 4 === 0 && { parent: at.other("folder") }),
});
const post = (at) => ({ type: "PostMessage", board: at.live("board"), subject: "s", body: "b" });
const reply = (at) => ({ ...post(at), board: at.parentOf(at.live("message")), replyTo: at.live("message") });
const mute = (at) => ({
  room: at.live("room"),
  account: "dee",
  ...pick([{ type: "Unmute" }, { type: "Mute" }, { type: "Mute", until: "2999-01-01T00:00:00.000Z" }], at.n),
});
const line = (at) => ({ type: pick(["RemoveLine", "RestoreLine"], at.n), room: at.live("room"), line: 1 });
const grant = (at) => ({
  node: at.live("folder"),
  account: "dee",
  ...pick(
    [{ type: "Revoke" }, { type: "Delegate", level: "observer" }, { type: "Delegate", level: "user" }],
    at.n,
  ),
});

const MAKERS = [
  ...["folder", "page", "room"].map(create),
  ...[rename, describe, relocate, trash, restore, post, reply, mute, line, grant].flatMap((maker) => [
    maker,
    maker,
  ]),
  (at) => ({ type: "SetContent", node: at.live("page", "message"), body: pick(NAMES, at.n) }),
  (at) => ({ type: "MoveNode", node: at.live("message"), parent: at.other("board") }),
  (at) => ({ type: "MoveThread", thread: at.threadOf(at.live("message")), board: at.other("board") }),
  (at) => ({ type: "DeleteThread", thread: at.threadOf(at.live("message")) }),
  (at) => ({ type: "RestoreThread", thread: at.deletedMessage() }),
  (at) => ({ type: "SplitThread", messages: [at.reply()], subject: pick(NAMES, at.n) }),
  (at) => ({
    type: "MergeThreads",
    thread: at.threadOf(at.live("message")),
    into: at.threadOf(at.other("message")),
  }),
  (at) => ({
    type: "LinkNode",
    node: at.live("page", "room"),
    parent: at.other("folder"),
    name: `link${at.n}`,
  }),
  (at) => ({
    type: "CopyNode",
    node: at.live("page", "folder"),
    parent: at.other("folder"),
    name: `copy${at.n}`,
  }),
  (at) => ({ type: "LockNode", node: at.live("folder", "page"), deep: at.n % 2 === 0 }),
  (at) => ({ type: "UnlockNode", node: at.locked() }),
  (at) => ({ type: "SetToken", node: at.live("folder"), token: null, private: at.n % 2 === 0 }),
  (at) => ({ type: pick(["AddMember", "RemoveMember"], at.n), group: "crew", account: "dee" }),
  (at) => ({ type: "Say", room: at.live("room"), text: "t" }),
  (at) => ({
    type: "SetProperties",
    node: at.live("message"),
    properties: { [pick(["closed", "pinned"], at.n)]: true },
  }),
  (at) => [
    { ...create("board")(at), ref: "board" },
    mail("$board", { ref: "first" }),
    mail("$board", { replyTo: "$first" }),
  ],
];

/** Reads moves against the nodes of one area. A move often comes back to the node or the command before it. */
export class RandomWork {
  #maker = MAKERS[0];
  #recent = [];

  constructor(site, ids) {
    this.site = site;
    this.ids = ids;
  }

  commandsOf([kind, a, b, n, habit]) {
    const [top, ...nodes] = this.ids().map((id) => this.site.nodes.get(id));
    const live = nodes.filter((node) => isAlive(this.site, node));
    const ofKind = (kinds) => live.filter((node) => kinds.length === 0 || kinds.includes(node.kind));
    const choose = (among) => {
      const again = a % 4 > 0 && this.#recent.find((id) => among.some((node) => node.id === id));
      return again || (pick(among, a >> 2) ?? top).id;
    };
    if (habit % 5 > 1) this.#maker = pick(MAKERS, kind);
    const made = this.#maker({
      n,
      live: (...kinds) => choose(ofKind(kinds)),
      any: () => choose(nodes.filter((node) => node.status === "deleted" || live.includes(node))),
      other: (kind) => (pick([...ofKind([kind]), ...(kind === "folder" ? [top] : [])], b) ?? top).id,
      deleted: () => choose(nodes.filter(({ status }) => status === "deleted")),
      deletedMessage: () => choose(nodes.filter(({ deletedWith }) => deletedWith)),
      reply: () => choose(live.filter(({ properties }) => properties.thread)),
      threadOf: (id) => this.site.nodes.get(id).properties.thread ?? id,
      locked: () => choose(live.filter(({ lock }) => lock)),
      isDeleted: (id) => this.site.nodes.get(id).status === "deleted",
      parentOf: (id) => this.site.nodes.get(id).parent,
    });
    return [made].flat().filter((command) => command.node !== top.id);
  }

  accepted([command], results) {
    const ids = [results.at(-1).id, command.node, command.room].filter((id) => typeof id === "string");
    this.#recent = [...ids, ...this.#recent].slice(0, 6);
  }
}
