import type { ReactNode } from "react";
import type { ListedReference, References } from "../../content/content-model.ts";
import { Table } from "../../kit/index.ts";

export function NodeLink({ node }: Pick<ListedReference, "node">): ReactNode {
  return node && <a href={`/n/${node.id}`}>{node.path ?? node.name}</a>;
}

export function Referrers({ references: { incoming, more } }: { references: References }): ReactNode {
  if (incoming.length === 0) return null;
  return (
    <>
      <h2>Referred to by</h2>
      <Table
        label="Referred to by"
        rows={incoming}
        keyOf={(_, index) => index}
        columns={{
          Node: ({ node }) => <NodeLink node={node} />,
          Property: ({ property }) => property,
          Strength: ({ strong }) => (strong ? "Strong: keeps this node from being deleted" : "Weak"),
        }}
      />
      {more && <p className="muted">There are more. A query on the UUID finds them all.</p>}
    </>
  );
}
