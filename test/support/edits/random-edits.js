// Random commands for property tests. A move is a few numbers, which are read against the nodes made so far.
import fc from "fast-check";

const NAMES = ["a", "A", "b", "straße", "STRASSE", "c/d", "e", "f", "g", "h"];
const LEVELS = ["viewer", "observer", "user", "sysop", "sysop", "manager"];
const KINDS = ["folder", "folder", "folder", "board", "page", "room"];

const pick = (items, number) => items[number % items.length];

const TREE = [
  ...Array(5).fill(({ a, n, m }) => ({
    type: "CreateNode",
    parent: a,
    kind: pick(KINDS, m),
    name: pick(NAMES, n),
  })),
  ({ a, n }) => ({ type: "CreateNode", parent: "root", kind: "folder", name: `${pick(NAMES, n)} ${a}` }),
  ({ a, n }) => ({ type: "RenameNode", node: a, name: pick(NAMES, n) }),
  ({ a, n, m }) => ({
    type: "SetProperties",
    node: a,
    properties: { [pick(["description", "notes"], m)]: n % 4 ? `text ${n}` : null },
  }),
  ({ a, n }) => ({ type: "SetProperties", node: a, properties: { goWord: pick(["go", "GO", "word"], n) } }),
  ({ a, n }) => ({ type: "SetContent", node: a, body: `body ${n}` }),
  ...Array(3).fill(({ a, b }) => ({ type: "MoveNode", node: a, parent: b })),
  ({ a, b, parentOf }) => ({ type: "MoveNode", node: a, parent: parentOf(b), before: b }),
  ({ a, b, n }) => ({ type: "CopyNode", node: a, parent: b, name: pick(NAMES, n) }),
  ...Array(2).fill(({ a, b, n }) => ({ type: "LinkNode", node: a, parent: b, name: pick(NAMES, n) })),
  ({ a }) => ({ type: "UnlinkNode", node: a }),
  ({ a }) => ({ type: "DeleteNode", node: a }),
  ({ deleted }) => ({ type: "RestoreNode", node: deleted }),
  ({ deleted }) => ({ type: "RestoreNode", node: deleted }),
  ({ deleted, b, n }) => ({ type: "RestoreNode", node: deleted, parent: b, name: pick(NAMES, n) }),
  ({ a, n }) => ({ type: "PostMessage", board: a, subject: `subject ${n}`, body: "words" }),
  ({ message, boardOf }) => ({
    type: "PostMessage",
    board: boardOf(message),
    replyTo: message,
    subject: "Re",
    body: "words",
  }),
  ({ message, other, b, n }) =>
    pick(
      [
        { type: "MoveThread", thread: message, board: b },
        { type: "DeleteThread", thread: message },
        { type: "RestoreThread", thread: message },
        { type: "SplitThread", messages: [message], subject: "Aside" },
        { type: "MergeThreads", thread: message, into: other },
      ],
      n,
    ),
];

const RIGHTS = [
  ...Array(2).fill(({ a, who, n, m }) => ({
    type: "Delegate",
    node: a,
    account: who,
    level: pick(LEVELS, n),
    private: m % 2 === 0,
  })),
  ({ a, n }) => ({ type: "Delegate", node: a, group: "crew", level: pick(LEVELS, n) }),
  ({ a, who }) => ({ type: "Revoke", node: a, account: who }),
  ({ a, m }) => ({ type: "SetToken", node: a, token: null, private: m % 2 === 0 }),
  ({ who, m }) => ({ type: m % 2 ? "AddMember" : "RemoveMember", group: "crew", account: who }),
  ({ a, n }) => ({ type: "CreateNode", parent: a, kind: "board", dataSet: 2, name: pick(NAMES, n) }),
];

const FOR_GOOD = [
  ({ deleted }) => ({ type: "PurgeNode", node: deleted }),
  ({ a, n }) => ({ type: "Say", room: a, text: `line ${n}` }),
];

export const randomMoves = (length) =>
  fc.array(fc.array(fc.noBias(fc.nat(9999)), { minLength: 6, maxLength: 6 }), {
    minLength: length,
    maxLength: length,
  });

/** Seeded, and not shrunk: each run changes a real site, which a shorter list could not be tried on. */
export const seeded = (seed, numRuns) => ({ seed, numRuns, endOnFailure: true });

/** The site must have the accounts `logins` and a group `crew`. */
export class RandomEditor {
  nodes = ["root"];
  #deleted = ["root"];
  #parents = new Map();
  /** Message to the board that it was posted on. */
  #messages = new Map([["root", "root"]]);

  constructor(logins, { forGood = true, rightsWeight = 1 } = {}) {
    this.logins = logins;
    this.makers = [...TREE, ...Array(rightsWeight).fill(RIGHTS).flat(), ...(forGood ? FOR_GOOD : [])];
  }

  /** Most edits are the administrator's, or too few would be accepted for the tree to grow. */
  read([kind, a, b, n, m, who]) {
    const command = pick(
      this.makers,
      kind,
    )({
      a: pick(this.nodes.slice(-25), a),
      b: pick(["root", ...this.nodes.slice(-25)], b),
      deleted: pick(this.#deleted.slice(-3), a),
      message: pick([...this.#messages.keys()].slice(-3), a),
      other: pick([...this.#messages.keys()], m),
      boardOf: (message) => this.#messages.get(message),
      who: pick(this.logins, m + n),
      parentOf: (node) => this.#parents.get(node) ?? "root",
      n,
      m,
    });
    return { login: who % 3 === 0 ? pick(this.logins, who >> 2) : "admin", command };
  }

  accepted(command, [{ id }]) {
    if (typeof id === "string") this.nodes.push(id);
    if (command.type === "PostMessage") this.#messages.set(id, command.board);
    if (command.parent) this.#parents.set(id ?? command.node, command.parent);
    if (command.type === "DeleteNode" || command.type === "UnlinkNode") this.#deleted.push(command.node);
  }

  /** Sends a move over HTTP as one of `sessions`, by login. Gives the answer, if a change was appended. */
  async send(sessions, move) {
    const { login, command } = this.read(move);
    const { status, body } = await sessions[login].send("POST", "/changes", {
      json: { commands: [command] },
    });
    if (status >= 500) throw new Error(`${JSON.stringify(command)} gave ${JSON.stringify(body)}`);
    if (!body.change) return undefined;
    this.accepted(command, body.results);
    return { ...body, login, command };
  }
}
