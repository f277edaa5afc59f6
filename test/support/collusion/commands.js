import { copy, link, move, post, purge, remove, rename, restore, say, set } from "../commands.js";
import { LEVELS, MANAGER, USER } from "./model.js";
import { GANG } from "./table.js";

export const ofKind =
  (...kinds) =>
  ({ kind }) =>
    kinds.includes(kind);
export const PLACE = ofKind("folder", "board");
export const movable = ({ parent, kind }) => parent && kind !== "message";

export function make(t, parent, kind, fields) {
  const body = kind === "page" ? t.word() : undefined;
  return { type: "CreateNode", parent, kind, name: t.word(), body, ...fields };
}

export function someone(t) {
  return t.chance(80) ? { account: t.pick(GANG) } : { group: t.pick(["crew", "members", "everyone"]) };
}

const level = (t) => t.pick([...LEVELS.slice(1, -1), "sysop", "manager"]);
const managed = (t, who, test = movable) => t.node(who, test, { level: MANAGER });
const trashed = (t, who, least) => t.node(who, undefined, { status: "deleted", level: least });
const room = (t, who) => t.node(who, ofKind("room"));
const token = (t) => t.pick([...t.referee.model.tokens.keys()].slice(1));
const rowHolder = (t, id) => {
  const principal = t.pick([...t.referee.model.tokens.get(id).keys()]) ?? "crew";
  return /^\d/.test(principal) ? { account: principal } : { group: principal };
};
const earlier = (t, who) =>
  t.pick(t.referee.log.filter(({ actor }) => t.chance(20) || actor === t.sessions[who].id).slice(-8));

/** Single commands, each made for one account. One that is listed twice comes twice as often. */
export const COMMANDS = [
  ...Array(2).fill((t, who) =>
    make(t, t.node(who, ofKind("folder")), t.pick(["folder", "folder", "board", "page", "page", "room"])),
  ),
  (t, who) => make(t, t.node(who, PLACE), "board", { dataSet: t.pick([1, 2]) }),
  (t, who) =>
    rename(
      t.node(who, ({ parent }) => parent),
      t.word(),
    ),
  (t, who) => set(t.node(who, movable), { [t.pick(["description", "notes"])]: t.word() }),
  (t, who) => set(managed(t, who), { goWord: t.word() }),
  (t, who) => ({
    type: "SetContent",
    node: t.node(who, ofKind("page", "message"), { level: USER }),
    body: t.word(),
  }),
  ...Array(2).fill((t, who) => move(t.node(who, movable), t.node(who, ofKind("folder")))),
  (t, who) => move(t.node(who, ofKind("board", "message")), t.node(who, ofKind("board"))),
  ...Array(2).fill((t, who) =>
    copy(t.node(who, movable), t.node(who, ofKind("folder")), { name: t.word(), shallow: t.chance(50) }),
  ),
  (t, who) => link(t.node(who, movable), t.node(who, ofKind("folder")), { name: t.word() }),
  (t, who) => ({ type: "UnlinkNode", node: t.node(who, ofKind("link")) }),
  (t, who) => remove(t.node(who, ({ parent }) => t.referee.model.nodes.get(parent)?.parent)),
  (t, who) => restore(trashed(t, who)),
  (t, who) => restore(trashed(t, who), { parent: t.node(who, ofKind("folder")), name: t.word() }),
  (t, who) => purge(trashed(t, who, MANAGER)),
  (t, who) => ({ type: "RevertNode", node: t.node(who, ofKind("page")), at: t.pick(t.referee.log).position }),
  ...Array(2).fill((t, who) => ({ type: "Undo", change: earlier(t, who)?.change ?? "1" })),
  (t) => ({
    type: "Undo",
    actor: t.pick(GANG),
    from: Math.max(1, t.referee.position - 12),
    skipConflicts: true,
  }),
  (t, who) => post(t.node(who, ofKind("board"), { level: USER }), t.word(), t.word()),
  (t, who) => say(room(t, who), t.word()),
  (t, who) => ({
    type: "Delegate",
    node: managed(t, who),
    ...someone(t),
    level: level(t),
    private: t.chance(25) || undefined,
  }),
  (t) => ({ type: "Grant", token: token(t), ...someone(t), level: level(t) }),
  (t, who) => ({
    type: "Grant",
    node: managed(t, who, (node) => node.token && node.parent),
    ...someone(t),
    level: level(t),
  }),
  (t, _, id = token(t)) => ({ type: "Revoke", token: id, ...rowHolder(t, id) }),
  (t, who) => ({
    type: "SetToken",
    node: managed(t, who),
    token: t.chance(30) ? null : token(t),
    private: t.chance(50),
  }),
  (t) => ({ type: "CreateToken", name: t.word() }),
  (t) => ({ type: t.pick(["AddMember", "RemoveMember"]), group: "crew", account: t.pick(GANG) }),
];
