import type { ReactNode } from "react";
import type { Client, ThreadResource } from "../../../../client/index.ts";
import {
  Choice,
  counted,
  Field,
  FieldError,
  FormDialog,
  ReasonField,
  type Values,
} from "../../../kit/index.ts";
import { subjectOf } from "../posting.ts";
import { sendAsHost } from "./send.ts";

interface Props {
  readonly client: Client;
  readonly threads: readonly ThreadResource[];
  onMerged(): void;
}

/** Several threads are merged into one of them. A single one goes into any other, which is named by its address. */
export function MergeDialog({ client, threads, onMerged }: Props): ReactNode {
  async function merge({ into: named = "", reason }: Values): Promise<void> {
    const [id] = named.match(/\d+-\d+-\d+(?!.*\d+-\d+-\d+)/) ?? [];
    if (!id) throw new FieldError("into", "Paste the address of the other thread, or of a message in it.");
    const { id: into } = await client.get<ThreadResource>(`/threads/${id}`);
    const others = threads.length > 1 ? threads.filter((thread) => thread.id !== into) : threads;
    const commands = others.map((thread) => ({ type: "MergeThreads" as const, thread: thread.id, into }));
    await sendAsHost(client, commands, `Merged ${counted(others.length + 1, "thread")}.`, reason);
    onMerged();
  }

  const hint = "Its subject, pin and closed mark stay. The messages are shown in the order of their posting.";
  return (
    <FormDialog title="Merge threads" action="Merge" onSubmit={merge}>
      {threads.length > 1 ? (
        <Choice label="Merge into" name="into" hint={hint}>
          {threads.toReversed().map(({ id, subject }) => (
            <option key={id} value={id}>
              {subjectOf({ name: subject })}
            </option>
          ))}
        </Choice>
      ) : (
        <Field label="Merge into" name="into" required placeholder="The other thread's address" hint={hint} />
      )}
      <ReasonField />
    </FormDialog>
  );
}
