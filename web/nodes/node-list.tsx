import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { counted } from "../kit/index.ts";
import { labelOf, nameOf } from "./kinds.ts";
import { NodeIcon } from "./node-icon.tsx";

const NAMED = 6;

/** "Reviews" in quotes, or "3 items". */
export function inWords(nodes: readonly NodeResource[]): string {
  const [only] = nodes;
  return only && nodes.length === 1 ? `“${nameOf(only)}”` : counted(nodes.length, "item");
}

/** What a confirmation is about. */
export function NodeList({ nodes }: { nodes: readonly NodeResource[] }): ReactNode {
  return (
    <ul className="card plain-list">
      {nodes.slice(0, NAMED).map((node) => (
        <li key={node.id} className="row">
          <NodeIcon node={node} />
          <span className="grow clip">{nameOf(node)}</span>
          <span className="muted">
            {labelOf(node)}
            {node.hasChildren && !node.target && ", with all in it"}
          </span>
        </li>
      ))}
      {nodes.length > NAMED && <li className="muted">and {(nodes.length - NAMED).toLocaleString()} more</li>}
    </ul>
  );
}
