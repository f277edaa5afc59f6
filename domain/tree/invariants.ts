import { hasAdministrator } from "../rights/granting.ts";
import type { Site } from "../site.ts";
import { hasUniqueName } from "./capabilities.ts";
import { goWordOf } from "./indexes.ts";
import { foldName } from "./names.ts";
import { type Node, type NodeId, ROOT } from "./node.ts";
import { isAlive, parentOf } from "./walk.ts";

/** Every broken rule of the tree. It reads the nodes alone, and trusts no index and no decider. */
export function brokenRules(site: Site): string[] {
  const nodes = site.nodes.values().filter((node) => node.status !== "purged");
  const cycle = inCycles(nodes);
  if (cycle.length > 0) return [`Parents and links form a cycle at or above ${cycle[0]}.`];

  const orphans = nodes.filter(
    (node) => node.id !== ROOT && (parentOf(site, node)?.status ?? "purged") === "purged",
  );
  return [
    ...orphans.map((node) => `${node.id} has no parent.`),
    ...clashes(nodes, "name", (node) =>
      node.status === "live" && hasUniqueName(node) ? `${node.parent}/${foldName(node.name)}` : undefined,
    ),
    ...clashes(nodes, "place in the order", (node) => `${node.parent}/${node.order}`),
    ...clashes(nodes, "go word", (node) => {
      const word = goWordOf(node);
      return word && isAlive(site, node) ? foldName(word) : undefined;
    }),
    ...(hasAdministrator(site) ? [] : ["The site has no administrator."]),
  ];
}

function clashes(nodes: Node[], what: string, keyOf: (node: Node) => string | undefined): string[] {
  const holders = new Map<string, NodeId>();
  return nodes.flatMap((node) => {
    const key = keyOf(node);
    if (key === undefined) return [];
    const holder = holders.get(key);
    holders.set(key, node.id);
    return holder ? [`${holder} and ${node.id} have the same ${what}.`] : [];
  });
}

/** Peels off every node that leads nowhere, again and again. What is left leads round in a circle. */
function inCycles(nodes: Node[]): NodeId[] {
  const exits = new Map(nodes.map((node) => [node.id, 0]));
  const entrances = new Map<NodeId, NodeId[]>();
  const connect = (from: NodeId | null, to: NodeId | undefined): void => {
    if (!from || !to || !exits.has(from) || !exits.has(to)) return;
    exits.set(from, (exits.get(from) ?? 0) + 1);
    if (!entrances.get(to)?.push(from)) entrances.set(to, [from]);
  };
  for (const node of nodes) {
    connect(node.parent, node.id);
    connect(node.id, node.target);
  }

  const ends = [...exits.keys()].filter((id) => exits.get(id) === 0);
  for (const id of ends) {
    exits.delete(id);
    for (const from of entrances.get(id) ?? []) {
      exits.set(from, (exits.get(from) ?? 0) - 1);
      if (exits.get(from) === 0) ends.push(from);
    }
  }
  return [...exits.keys()];
}
