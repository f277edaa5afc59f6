import { FolderOpen } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import type { NodeResource } from "../../client/index.ts";
import { showNodeMenu } from "../actions/context-menu.tsx";
import { SetUpLink } from "../admin/joining/set-up-link.tsx";
import { Empty, reaches } from "../kit/index.ts";
import { FOLDER_COLUMNS } from "../listing/columns.tsx";
import { Listing } from "../listing/listing.tsx";
import { listed } from "../listing/reveal.ts";
import { type Rows, useChildRows, useListedRows } from "../listing/rows.ts";
import { fileKind, mayHold, nameOf } from "../nodes/kinds.ts";
import { Marks, NodeIcon } from "../nodes/node-icon.tsx";
import { metaAt, useBranches } from "../nodes/queries.ts";
import { client } from "../window/client.ts";
import { nodeAddress, openNode, usePast } from "../window/location.ts";

const MOST_CHIPS = 12;

interface Props {
  readonly node: NodeResource;
  /** The node itself, or a link's target. */
  readonly inner: NodeResource;
}

export function Contents(props: Props): ReactNode {
  const at = usePast();
  return at === undefined ? <Present {...props} /> : <Past {...props} at={at} />;
}

function Present({ node, inner }: Props): ReactNode {
  const rows = useChildRows(inner.id);
  useEffect(() => {
    listed.set(rows);
    return () => listed.set(undefined);
  });
  const takesFiles = mayHold(inner, fileKind()?.name);
  const advice =
    reaches(inner.level, "sysop") && mayHold(inner)
      ? `Use New to make something${takesFiles ? ", or drop files here to upload them" : ""}.`
      : "Whatever is added will appear here as it happens.";
  return <Children {...{ node, rows, advice }} parent={inner} />;
}

function Past({ node, inner, at }: Props & { at: number }): ReactNode {
  const options = { meta: metaAt(at), keepsOld: true };
  const rows = useListedRows(["past children", inner.id, at], client.children(inner.id, { at }), options);
  return <Children {...{ node, rows }} advice="It was empty at this time. Move the slider to see it fill." />;
}

interface ChildrenProps {
  readonly node: NodeResource;
  readonly parent?: NodeResource;
  readonly rows: Rows;
  readonly advice: string;
}

function Children({ node, parent, rows, advice }: ChildrenProps): ReactNode {
  return (
    <Listing
      label={`Contents of ${nameOf(node)}`}
      {...{ rows, parent }}
      columns={FOLDER_COLUMNS}
      draggable={parent !== undefined}
      empty={
        <Empty icon={FolderOpen} title="Nothing here yet" action={parent && <SetUpLink node={parent} />}>
          {advice}
        </Empty>
      }
      onOpen={({ id }) => openNode(id)}
      onMenu={(at, targets) =>
        showNodeMenu(
          at,
          targets.length > 0
            ? { into: targets.length === 1 ? targets[0] : undefined, targets, origin: "list" }
            : { into: node, targets: [node], origin: "title" },
        )
      }
    />
  );
}

/** What a node holds beside what its view shows, such as a board's own boards. */
export function ChildChips({ node }: { node: NodeResource }): ReactNode {
  const { items } = useBranches(node, usePast());
  if (items.length === 0) return null;
  return (
    <nav className="chips" aria-label="Inside">
      {items.slice(0, MOST_CHIPS).map((child) => (
        <a key={child.id} href={nodeAddress(child.id)}>
          <NodeIcon node={child} />
          <span className="clip">{nameOf(child)}</span>
          <Marks node={child} />
        </a>
      ))}
      {items.length > MOST_CHIPS && <a href={nodeAddress(node.id, { show: "contents" })}>More…</a>}
    </nav>
  );
}
