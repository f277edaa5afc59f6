// Keeps a copy of all that one account may follow, and writes it to a file after each change.
//   SYSOP_URL=http://127.0.0.1:8080 SYSOP_KEY=sdk_... node docs/examples/mirror/mirror.js mirror.json
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { Client } from "sysop-desk/client";

const file = process.argv[2] ?? "mirror.json";
const client = new Client({ url: process.env.SYSOP_URL, token: process.env.SYSOP_KEY, retries: 8 });
const saved = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
const nodes = new Map(saved?.nodes.map((node) => [node.id, node]));

/** After these, all under the node may have changed too. Any other event is about its node alone. */
const ABOUT_A_SUBTREE = ["NodeEntered", "NodeLeft", "NodeDeleted", "NodeRestored", "NodeMoved", "TokenSet"];

/** The feed tells of what the account may open. A node that it can merely see is left out. */
function keep(id, node) {
  if (!node || node.level === "viewer" || node.target === null) {
    nodes.delete(id);
    return false;
  }
  const { kind, name, parent, order, properties, version, target } = node;
  nodes.set(id, { id, kind, name, parent, order, properties, version, target });
  return true;
}

async function readBelow(parent) {
  try {
    for await (const child of client.children(parent.id)) {
      if (keep(child.id, child) && child.hasChildren && !child.target) await readBelow(child);
    }
  } catch (error) {
    // It has left in the meantime. The notice of that is on its way.
    if (error.code !== "not-found" && error.code !== "forbidden") throw error;
  }
}

/** The node and what the copy holds under it. A node whose parent is hidden could be under anything. */
function heldUnder(id) {
  const held = new Set([id]);
  for (const node of nodes.values()) if (node.kind !== "root" && !nodes.has(node.parent)) held.add(node.id);
  for (const parent of held) for (const node of nodes.values()) if (node.parent === parent) held.add(node.id);
  return [...held];
}

async function refresh(id, withSubtree) {
  const ids = withSubtree ? heldUnder(id) : [id];
  const found = await client.nodes(ids);
  const [top] = ids.map((one, index) => keep(one, found[index]) && found[index]);
  if (top && withSubtree && !top.target) await readBelow(top);
}

function save(bookmark) {
  const [position] = bookmark.split("~");
  writeFileSync(`${file}.new`, JSON.stringify({ position, bookmark, nodes: [...nodes.values()] }, null, 2));
  renameSync(`${file}.new`, file);
}

// The position is taken first: what changes during the first reading is then told again by the feed.
const start = saved?.bookmark ?? saved?.position ?? String((await client.get("/health")).position);
if (!saved) {
  await refresh((await client.nodes(["root"]))[0]?.id ?? "root", true);
  for await (const area of client.list("/me/areas")) await refresh(area.id, true);
  save(start);
}

// One thing at a time, so that the saved position never runs ahead of the copy.
let work = Promise.resolve();
const inTurn = (step) => {
  work = work.then(step);
};
client.feed({ after: start, onBookmark: (bookmark) => inTurn(() => save(bookmark)) }).subscribe({
  next({ type, subject }) {
    if (subject) inTurn(() => refresh(subject, ABOUT_A_SUBTREE.includes(type)));
  },
  error(error) {
    // The copy holds changes that a restore has undone. Without its file, the next start reads all anew.
    inTurn(() => {
      if (error.code === "log-rewound") rmSync(file);
      throw error;
    });
  },
});
