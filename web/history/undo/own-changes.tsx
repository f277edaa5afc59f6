import { takeOutLastEdit } from "../../drafts/queries.ts";
import { isRefusal, showDialog, toast, wasCancelled } from "../../kit/index.ts";
import { client, type Outcome } from "../../window/client.ts";
import { currentUrl, pastIn } from "../../window/location.ts";
import { openDraft } from "../../window/open-draft.ts";
import { session } from "../../window/session.ts";
import { UndoDialog, type Undone } from "./undo-dialog.tsx";

/** What was done in this window and not yet undone, the latest last. */
let done: Outcome[] = [];
let owner: string | undefined;

client.changes.subscribe((outcome) => done.push(outcome));
session.subscribe(() => {
  if (owner !== session.get()?.me?.id) done = [];
  owner = session.get()?.me?.id;
});

/** Undoes one's own change at once, unless later work is in the way: then the conflicts are shown. */
export async function undoOwn(outcome: Outcome): Promise<void> {
  const what = wholeOf(outcome);
  const index = done.indexOf(outcome);
  done = done.filter((other) => other !== outcome);
  try {
    const undoing = await client.change({ type: "Undo", ...what });
    // Undoing again goes further back, rather than to and fro.
    done = done.filter((other) => other !== undoing);
    const redo = { label: "Redo", run: () => client.change({ type: "Undo", ...wholeOf(undoing) }) };
    toast(
      undoing.change || undoing.job
        ? { text: "Undone.", action: redo }
        : { text: "That was undone already." },
    );
  } catch (error) {
    // If the person thought better of it, the next Ctrl+Z must not pass on to an earlier change.
    if (wasCancelled(error) && index >= 0) done.splice(index, 0, outcome);
    if (!isRefusal(error, "conflict")) throw error;
    await showDialog(<UndoDialog title="Undo your change?" what={what} />);
  }
}

/** A change that is part of a job is undone with all of that job. */
function wholeOf({ change, job }: Pick<Outcome, "change" | "job">): Undone {
  return job ? { job } : { change: change ?? "" };
}

let queue: Promise<unknown> = Promise.resolve();

/** Ctrl+Z. Pressed several times in a row, it undoes one change after the other. */
export function undoLast(): Promise<unknown> {
  queue = queue.then(undoLatest, undoLatest);
  return queue;
}

async function undoLatest(): Promise<unknown> {
  if (!owner || pastIn(currentUrl.get()) !== undefined) return undefined;
  const draft = openDraft.get();
  if (draft !== undefined) return takeOutLastEdit(draft);
  const last = done.at(-1);
  if (last) return undoOwn(last);
  // A change from before this window may be long forgotten, so it is shown first.
  const [entry] = (await client.audit({ actor: owner }).page({ limit: 1 })).items;
  if (!entry) return toast({ text: "You have no change to undo." });
  return showDialog(<UndoDialog title="Undo your last change?" what={wholeOf(entry)} />);
}
