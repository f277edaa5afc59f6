import { ArchiveRestore, Flame, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { showMenu } from "../actions/context-menu.tsx";
import { selection } from "../actions/scene.ts";
import { send } from "../actions/send.ts";
import { Screen } from "../frame/screen.tsx";
import {
  attempt,
  Button,
  Empty,
  Field,
  FormDialog,
  isRefusal,
  Notice,
  ReasonField,
  reaches,
  showDialog,
  useStore,
} from "../kit/index.ts";
import { TRASH_COLUMNS } from "../listing/columns.tsx";
import { Listing } from "../listing/listing.tsx";
import { useListedRows } from "../listing/rows.ts";
import { locationOf } from "../nodes/kinds.ts";
import { inWords, NodeList } from "../nodes/node-list.tsx";
import { client } from "../window/client.ts";
import { LayoutSwitch } from "./toolbar.tsx";

type Nodes = readonly NodeResource[];

export function TrashScreen(): ReactNode {
  const rows = useListedRows(["trash"], client.trash());
  const selected = useStore(selection);
  return (
    <Screen title="Trash" about="What was deleted where you are a sysop." icon={<Trash2 />} fills>
      <div className="toolbar">
        <Button
          icon={ArchiveRestore}
          isDisabled={selected.length === 0}
          onPress={() => attempt(() => restore(selected))}
        >
          Restore
        </Button>
        {mayPurge(selected) && (
          <Button look="quiet" icon={Flame} onPress={() => showDialog(<PurgeDialog nodes={selected} />)}>
            Purge…
          </Button>
        )}
        <span className="grow" />
        <LayoutSwitch />
      </div>
      <Listing
        label="Trash"
        rows={rows}
        columns={TRASH_COLUMNS}
        empty={
          <Empty icon={Trash2} title="The trash is empty">
            What you delete waits here, until it is restored or a manager purges it.
          </Empty>
        }
        onOpen={(node) => showDialog(<RestoreDialog node={node} />)}
        onMenu={(at, nodes) => {
          const only = nodes.length === 1 ? nodes[0] : undefined;
          showMenu(at, [
            [
              nodes.length > 0 && { label: "Restore", icon: <ArchiveRestore />, run: () => restore(nodes) },
              only && { label: "Restore to…", run: () => showDialog(<RestoreDialog node={only} />) },
            ],
            [
              mayPurge(nodes) && {
                label: "Purge…",
                icon: <Flame />,
                danger: true,
                run: () => showDialog(<PurgeDialog nodes={nodes} />),
              },
            ],
          ]);
        }}
      />
    </Screen>
  );
}

function mayPurge(nodes: Nodes): boolean {
  return nodes.length > 0 && nodes.every(({ level }) => reaches(level, "manager"));
}

/** A place before what was in it, so that both can come back in one change. */
function outermostFirst(nodes: Nodes): Nodes {
  return nodes.toSorted((a, b) => (a.path?.length ?? 0) - (b.path?.length ?? 0));
}

async function restore(nodes: Nodes): Promise<void> {
  const commands = outermostFirst(nodes).map(({ id }) => ({ type: "RestoreNode", node: id }) as const);
  try {
    await send(commands, { done: `Restored ${inWords(nodes)}.` });
  } catch (error) {
    const needsPlace = isRefusal(error, "name-taken") || isRefusal(error, "parent-deleted");
    if (!needsPlace || !nodes[0] || nodes.length > 1) throw error;
    await showDialog(<RestoreDialog node={nodes[0]} trouble={error.message} />);
  }
}

function RestoreDialog({ node, trouble }: { node: NodeResource; trouble?: string }): ReactNode {
  const oldPlace = node.path ? locationOf(node) : "";
  return (
    <FormDialog
      title={`Restore ${inWords([node])}`}
      action="Restore"
      onSubmit={({ name, parent, reason }) =>
        send(
          [{ type: "RestoreNode", node: node.id, name, parent: parent === oldPlace ? undefined : parent }],
          {
            reason,
            done: `Restored ${inWords([node])}.`,
          },
        )
      }
    >
      {trouble && <Notice tone="warning">{trouble}</Notice>}
      <Field label="Name" name="name" defaultValue={node.name} />
      <Field
        label="Into"
        name="parent"
        defaultValue={oldPlace}
        hint="The path of its old place, or of another."
      />
      <ReasonField />
    </FormDialog>
  );
}

function PurgeDialog({ nodes }: { nodes: Nodes }): ReactNode {
  const innermostFirst = outermostFirst(nodes).toReversed();
  const commands = innermostFirst.map(({ id }) => ({ type: "PurgeNode", node: id }) as const);
  return (
    <FormDialog
      title={`Purge ${inWords(nodes)}?`}
      action="Purge for good"
      danger
      onSubmit={({ reason }) => send(commands, { reason })}
    >
      <NodeList nodes={nodes} />
      <Notice tone="warning">
        <strong>This cannot be undone.</strong> Every text and file in it is erased, from the past as well.
        The history keeps its name, and that it was purged.
      </Notice>
      <ReasonField />
    </FormDialog>
  );
}
