import { RotateCcw } from "lucide-react";
import type { ReactNode } from "react";
import type { AuditEntry, NodeResource } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import { closeDialogs, type Entry, FormDialog, ReasonField, showDialog, timeOf } from "../kit/index.ts";
import { kindNamed } from "../nodes/kinds.ts";
import { inWords } from "../nodes/node-list.tsx";
import { addressOf } from "../window/location.ts";
import { ChangeList } from "./changes/change-list.tsx";

interface Props {
  readonly node: NodeResource;
  onRestored(): unknown;
}

export function HistoryTab({ node, onRestored }: Props): ReactNode {
  const body = kindNamed(node.kind)?.body;

  function restoring(entry: AuditEntry, only: "properties" | "content", what: string): Entry {
    const onSubmit = async (reason?: string): Promise<void> => {
      await send([{ type: "RevertNode", node: node.id, at: entry.position, only }], { reason });
      await onRestored();
    };
    const dialog = (
      <FormDialog
        title={`Restore the ${what} of ${inWords([node])}?`}
        action="Restore"
        onSubmit={({ reason }) => onSubmit(reason)}
      >
        <p>
          It gets back the {what} that it had after “{entry.summary}” ({timeOf(entry.at)}). The present
          version stays in the history.
        </p>
        <ReasonField />
      </FormDialog>
    );
    return { label: `Restore this version's ${what}…`, icon: <RotateCcw />, run: () => showDialog(dialog) };
  }

  return (
    <>
      <ChangeList
        filters={{ node: node.id, posts: node.content !== undefined || undefined }}
        actionsFor={(entry) => [
          restoring(entry, "properties", "properties"),
          !!body && restoring(entry, "content", body),
        ]}
      />
      {node.hasChildren && (
        <a href={addressOf("/activity", { under: node.path ?? node.id })} onClick={closeDialogs}>
          Show the activity of everything in it
        </a>
      )}
    </>
  );
}
