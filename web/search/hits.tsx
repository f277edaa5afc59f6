import type { ReactNode } from "react";
import type { HitResource } from "../../client/index.ts";
import { writtenAt } from "../../domain/threads/written-at.ts";
import { groupHits } from "../../projections/search/hit-groups.ts";
import { When } from "../kit/index.ts";
import { locationOf, nameOf } from "../nodes/kinds.ts";
import { NodeIcon } from "../nodes/node-icon.tsx";
import { authorOf } from "../services/bbs/posting.ts";
import "./search.css";

/** A row for each thread or other node, with each of its matches. */
export function Hits({ hits }: { hits: readonly HitResource[] }): ReactNode {
  return (
    <table className="hits" aria-label="Search results">
      <tbody>
        {groupHits(hits).map((group) => {
          const [best] = group;
          return (
            <tr key={best.id}>
              <td>
                <div className="row">
                  <NodeIcon node={best} />
                  <a className="clip item-name" href={`/n/${best.id}`} dir="auto">
                    {best.thread?.subject || nameOf(best)}
                  </a>
                  <bdi className="clip muted small">{locationOf(best)}</bdi>
                </div>
                {group.map((hit) => (
                  <Hit key={hit.id} hit={hit} />
                ))}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Hit({ hit }: { hit: HitResource }): ReactNode {
  return (
    <div className="hit">
      <p dir="auto">
        {hit.excerpt.map(({ text, match }, index) => (match ? <mark key={index}>{text}</mark> : text))}
      </p>
      {hit.thread && (
        <a className="small" href={`/n/${hit.id}`}>
          <bdi>{authorOf(hit)}</bdi>, <When at={writtenAt(hit)} />
        </a>
      )}
    </div>
  );
}
