import type { Client } from "../../client/index.ts";
import type { Values } from "../kit/index.ts";
import { Field, FormDialog, showDialog } from "../kit/index.ts";

/** Gives the id of a new draft, and rejects with an `AbortError` if the person does not want one. */
export async function askForDraft(client: Client, why: string): Promise<string> {
  let id: string | undefined;
  async function onSubmit({ title = "" }: Values): Promise<void> {
    id = await client.startDraft(title);
  }
  await showDialog(
    <FormDialog title="Start a draft" action="Start draft" onSubmit={onSubmit}>
      <p>{why}</p>
      <Field
        label="Title"
        name="title"
        maxLength={200}
        required
        hint="What the draft is for. Reviewers will see it."
      />
    </FormDialog>,
  );
  if (id === undefined) throw new DOMException("Nothing was changed.", "AbortError");
  return id;
}
