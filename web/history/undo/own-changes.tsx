import { isRefusal, showDialog, toast } from "../../../editors/kit/view/index.ts";
import { client, type Outcome } from "../../window/client.ts";
import { pastIn, place } from "../../window/location.ts";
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
  const what: Undone = outcome.job ? { job: outcome.job } : { change: outcome.change ?? "" };
  done = done.filter((other) => other !== outcome);
  try {
    const undoing = await client.change({ type: "Undo", ...what });
    // Undoing again goes further back, rather than to and fro.
    done = done.filter((other) => other !== undoing);
    const redo = { label: "Redo", run: () => redoOwn(undoing) };
    toast(
      undoing.change || undoing.job
        ? { text: "Undone.", action: redo }
        : { text: "That was undone already." },
    );
  } catch (error) {
    if (!isRefusal(error, "conflict")) throw error;
    await showDialog(<UndoDialog title="Undo your change?" what={what} />);
  }
}

function redoOwn({ change, job }: Outcome): Promise<Outcome> {
  return client.change({ type: "Undo", ...(job ? { job } : { change: change ?? "" }) });
}

let undoing: Promise<unknown> = Promise.resolve();

/** Ctrl+Z. Pressed several times in a row, it undoes one change after the other. */
export function undoLast(): Promise<unknown> {
  undoing = undoing.then(undoLatest, undoLatest);
  return undoing;
}

async function undoLatest(): Promise<unknown> {
  if (!owner || pastIn(place.get()) !== undefined) return undefined;
  const last = done.at(-1);
  if (last) return undoOwn(last);
  // A change from before this window may be long forgotten, so it is shown first.
  const [entry] = (await client.audit({ actor: owner }).page({ limit: 1 })).items;
  if (!entry) return toast({ text: "You have no change to undo." });
  const what = entry.job ? { job: entry.job } : { change: entry.change };
  return showDialog(<UndoDialog title="Undo your last change?" what={what} />);
}
