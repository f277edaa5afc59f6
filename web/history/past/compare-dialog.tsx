import { Equal } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ComparisonResource } from "../../../client/index.ts";
import { capital, Empty, Field, Paged, Report, usePages } from "../../kit/index.ts";
import { locationOf, nameOf } from "../../nodes/kinds.ts";
import { NodeIcon } from "../../nodes/node-icon.tsx";
import { useNode } from "../../nodes/queries.ts";
import { client } from "../../window/client.ts";
import { head } from "../../window/live.ts";
import { Differences } from "../changes/differences.tsx";

const TONES = { added: "good", removed: "bad", changed: "" };

/** How a node, with all under it, differs between two positions. */
export function CompareDialog({ node, from }: { node: string; from: number }): ReactNode {
  const [span, setSpan] = useState({ before: from, after: head.get() });
  const top = useNode(node, from).data;
  const listing = client.list<ComparisonResource>(`/nodes/${node}/compare`, {
    from: span.before,
    to: span.after,
  });
  const pages = usePages(["compare", node, span], listing, { limit: 30, meta: { still: true } });
  const end = (side: keyof typeof span, label: string): ReactNode => (
    <Field
      type="number"
      label={label}
      min={1}
      max={head.get()}
      defaultValue={span[side]}
      onChange={({ target }) =>
        target.value && target.validity.valid && setSpan({ ...span, [side]: target.valueAsNumber })
      }
    />
  );
  return (
    <Report title={top ? `What changed in “${nameOf(top)}”` : "What changed"} size="large">
      <div className="row">
        {end("before", "From position")}
        {end("after", "To position")}
      </div>
      <Paged
        pages={pages}
        empty={
          <Empty icon={Equal} title="No differences">
            Try two points that are further apart.
          </Empty>
        }
      >
        <ul className="plain-list comparisons" aria-label="Differences">
          {pages.items.map(({ change, node: subject, diff }) => (
            <li key={subject.id} className="stack tight">
              <div className="row">
                <span className={`badge ${TONES[change]}`}>{capital(change)}</span>
                <NodeIcon node={subject} />
                <span className="clip">{nameOf(subject)}</span>
                <span className="grow clip muted">{locationOf(subject)}</span>
              </div>
              {diff.length > 0 && diff.every(({ field }) => field === "order") && (
                <p className="muted">Reordered.</p>
              )}
              <Differences diff={diff} span={span} />
            </li>
          ))}
        </ul>
      </Paged>
    </Report>
  );
}
