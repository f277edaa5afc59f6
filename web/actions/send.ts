import { type Command, type EditorCommand, editorCommand } from "../../client/index.ts";
import { undoOwn } from "../history/undo/own-changes.tsx";
import { isRefusal, toast } from "../kit/index.ts";
import { client, type Outcome, type WindowChangeOptions } from "../window/client.ts";

const MOST_ATTEMPTS = 200;

export type Commands = readonly (Command | EditorCommand)[];

interface Sending extends WindowChangeOptions {
  /** What was done, to be told with an offer to undo it. */
  readonly done?: string;
}

/** Sends a gesture as one change, and shows its progress if it turns out to be a job. */
export async function send(commands: Commands, { done, ...options }: Sending = {}): Promise<Outcome> {
  let progress: ReturnType<typeof toast> | undefined;
  try {
    const outcome = await client.change(commands, {
      ...options,
      onProgress(job) {
        progress ??= toast({ text: "This is a large change. You can go on working.", progress: 0 });
        progress.update({ progress: job.done / Math.max(job.total, 1) });
      },
    });
    if (done && (outcome.change ?? outcome.job)) {
      toast({ text: done, action: { label: "Undo", run: () => undoOwn(outcome) } });
    }
    return outcome;
  } finally {
    progress?.close();
  }
}

export interface Naming {
  readonly type: string;
  readonly name?: string;
  readonly [field: string]: unknown;
}

/** Like `send`, but a name that is taken gets a number: "Notes (2).txt". */
export async function sendWithFreeNames(
  commands: readonly Naming[],
  sending?: Sending,
  nameAt = async (index: number): Promise<string> => commands[index]?.name ?? "",
): Promise<Outcome> {
  const named = [...commands];
  const numbers = new Map<number, number>();
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await send(named.map(editorCommand), sending);
    } catch (error) {
      if (!isRefusal(error, "name-taken") || attempt === MOST_ATTEMPTS) throw error;
      const index = error.problem.command ?? 0;
      const number = (numbers.get(index) ?? 1) + 1;
      numbers.set(index, number);
      named[index] = { ...(commands[index] as Naming), name: numbered(await nameAt(index), number) };
    }
  }
}

function numbered(name: string, number: number): string {
  return name.replace(/(?: \(\d+\))?(\.[a-z][a-z\d]{0,3})?$/i, ` (${number})$1`);
}

/** The ids of what a change made. */
export function madeBy({ results }: Outcome): string[] {
  return results.flatMap(({ id }) => (id === undefined ? [] : String(id)));
}
