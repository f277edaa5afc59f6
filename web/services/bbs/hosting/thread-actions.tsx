import { FolderInput, Lock, LockOpen, Merge, Pin, PinOff, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Command, ThreadResource, ViewContext } from "../../../../client/index.ts";
import { counted, type Entry, FormDialog, type Groups, ReasonField, showDialog } from "../../../kit/index.ts";
import { BoardField } from "./board-field.tsx";
import { MergeDialog } from "./merge-dialog.tsx";
import { sendAsHost } from "./send.ts";

/** What a host can do to one thread or to several. `onGone` follows what takes them off the board. */
export function threadActions(
  { client }: ViewContext,
  threads: readonly ThreadResource[],
  onGone: () => void,
): Groups {
  const [first] = threads;
  if (!first) return [];
  const what = threads.length === 1 ? "the thread" : counted(threads.length, "thread");
  const send = async (
    commandOf: (thread: string) => Command,
    verb: string,
    reason?: string,
  ): Promise<void> => {
    await sendAsHost(
      client,
      threads.map(({ id }) => commandOf(id)),
      `${verb} ${what}.`,
      reason,
    );
  };
  const mark = (
    name: "pinned" | "closed",
    on: boolean,
    label: string,
    verb: string,
    icon: ReactNode,
  ): Entry | false =>
    threads.some((thread) => thread[name] !== on) && {
      label,
      icon,
      run: () => send((node) => ({ type: "SetProperties", node, properties: { [name]: on || null } }), verb),
    };

  const moving = (
    <FormDialog
      title={`Move ${what}`}
      action="Move"
      onSubmit={({ board = "", reason }) =>
        send((thread) => ({ type: "MoveThread", thread, board }), "Moved", reason).then(onGone)
      }
    >
      <BoardField client={client} from={first.board} />
      <ReasonField />
    </FormDialog>
  );
  const deleting = (
    <FormDialog
      title={`Delete ${what}?`}
      action="Delete"
      danger
      onSubmit={({ reason }) =>
        send((thread) => ({ type: "DeleteThread", thread }), "Deleted", reason).then(onGone)
      }
    >
      <p>
        This takes{" "}
        {counted(
          threads.reduce((sum, { messages }) => sum + messages, 0),
          "message",
        )}{" "}
        off the board. Any host can restore a deleted thread.
      </p>
      <ReasonField />
    </FormDialog>
  );
  const merging = <MergeDialog client={client} threads={threads} onMerged={onGone} />;
  return [
    [
      mark("pinned", true, "Pin", "Pinned", <Pin />),
      mark("pinned", false, "Unpin", "Unpinned", <PinOff />),
      mark("closed", true, "Close", "Closed", <Lock />),
      mark("closed", false, "Reopen", "Reopened", <LockOpen />),
    ],
    [
      { label: "Move…", icon: <FolderInput />, run: () => showDialog(moving) },
      { label: "Merge…", icon: <Merge />, run: () => showDialog(merging) },
      { label: "Delete…", icon: <Trash2 />, danger: true, run: () => showDialog(deleting) },
    ],
  ];
}
