// Commands that make a node at a path: `folder("/Games")`, `page("/Rules", { body: "..." })`.

export function create(kind, path, fields = {}) {
  const cut = path.lastIndexOf("/");
  return {
    type: "CreateNode",
    parent: path.slice(0, cut) || "/",
    kind,
    name: path.slice(cut + 1),
    ...fields,
  };
}

export const folder = (path, fields) => create("folder", path, fields);
export const board = (path, fields) => create("board", path, fields);
export const room = (path, fields) => create("room", path, fields);
export const page = (path, fields) => create("page", path, fields);
export const download = (path, fields) => create("download", path, fields);

export const link = (node, parent, fields) => ({ type: "LinkNode", node, parent, ...fields });
export const move = (node, parent, fields) => ({ type: "MoveNode", node, parent, ...fields });
export const copy = (node, parent, fields) => ({ type: "CopyNode", node, parent, ...fields });
export const rename = (node, name) => ({ type: "RenameNode", node, name });
export const set = (node, properties, fields) => ({ type: "SetProperties", node, properties, ...fields });
export const remove = (node) => ({ type: "DeleteNode", node });
export const restore = (node, fields) => ({ type: "RestoreNode", node, ...fields });
export const purge = (node) => ({ type: "PurgeNode", node });
export const post = (to, subject, body = "", fields) => ({
  type: "PostMessage",
  board: to,
  subject,
  body,
  ...fields,
});
export const say = (to, text) => ({ type: "Say", room: to, text });
export const delegate = (node, account, level, fields) => ({
  type: "Delegate",
  node,
  account,
  level,
  ...fields,
});
export const makePrivate = (node) => ({ type: "SetToken", node, token: null, private: true });
export const unlink = (node) => ({ type: "UnlinkNode", node });
export const lock = (node, fields) => ({ type: "LockNode", node, ...fields });
export const unlock = (node) => ({ type: "UnlockNode", node });
export const setBody = (node, body) => ({ type: "SetContent", node, body });
export const setToken = (node, token, fields) => ({ type: "SetToken", node, token, ...fields });
export const grant = (node, account, level) => ({ type: "Grant", node, account, level });
export const revoke = (node, account) => ({ type: "Revoke", node, account });
export const folders = (...paths) => paths.map((path) => folder(path));
export const reply = (to, replyTo, body = "", fields) => post(to, "Re", body, { replyTo, ...fields });
export const moveThread = (thread, to) => ({ type: "MoveThread", thread, board: to });
export const deleteThread = (thread) => ({ type: "DeleteThread", thread });
export const restoreThread = (thread) => ({ type: "RestoreThread", thread });
export const split = (messages, subject = "Aside", to) => ({
  type: "SplitThread",
  messages,
  subject,
  board: to,
});
export const merge = (thread, into) => ({ type: "MergeThreads", thread, into });
