import type { ReactNode } from "react";
import type { EditorDescription, NodeResource } from "../../client/index.ts";
import { Facts, Notice, sizeOf, textOf, timeOf } from "../kit/index.ts";
import { labelOf, locationOf, nameOf } from "../nodes/kinds.ts";
import { Marks } from "../nodes/node-icon.tsx";
import { useNode } from "../nodes/queries.ts";

export function NodeFacts({ node, editor }: { node: NodeResource; editor: EditorDescription }): ReactNode {
  const target = useNode(node.target).data;
  const body = node.content?.body;
  return (
    <>
      {editor.service === null && (
        <>
          <Notice tone="warning">Its editor is not loaded, so its properties can only be read.</Notice>
          <Facts
            of={Object.fromEntries(
              Object.entries(node.properties).map(([name, value]) => [name, textOf(value)]),
            )}
          />
        </>
      )}
      <hr />
      <Facts
        of={{
          Kind: editor.service ? `${labelOf(node)} (${editor.service})` : labelOf(node),
          Location: node.path !== "/" && locationOf(node),
          "Leads to": target && (target.path ?? nameOf(target)),
          Size: body && sizeOf(body.size),
          Created: `${timeOf(node.createdAt)}, by ${node.createdByName}`,
          Changed: `${timeOf(node.updatedAt)}, by ${node.updatedByName}`,
          Lock: node.lock && <Marks node={{ ...node, private: false, token: null }} spelled />,
          Id: <span className="mono">{node.id}</span>,
        }}
      />
    </>
  );
}
