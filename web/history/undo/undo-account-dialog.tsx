import { type ReactNode, useState } from "react";
import type { PersonResource } from "../../../client/index.ts";
import { Field } from "../../kit/index.ts";
import { asIso, asLocal } from "../moments.ts";
import { UndoDialog } from "./undo-dialog.tsx";

interface Props {
  readonly actor: PersonResource;
  /** Where the period starts, until another time is chosen. */
  readonly since: { readonly change: string; readonly at: string };
}

/** Undoes all that one account did in a period. */
export function UndoAccountDialog({ actor, since }: Props): ReactNode {
  const [from, setFrom] = useState<string>();
  const [to, setTo] = useState<string>();
  return (
    <UndoDialog
      title={`Undo what ${actor.displayName} did`}
      what={{ actor: actor.id, from: from ?? since.change, to }}
    >
      <div className="row top">
        <Field
          type="datetime-local"
          label="From"
          defaultValue={asLocal(since.at)}
          onChange={({ target }) => setFrom(asIso(target.value))}
        />
        <Field
          type="datetime-local"
          label="Until"
          hint="Now, if left empty."
          onChange={({ target }) => setTo(asIso(target.value, { endsPeriod: true }))}
        />
      </div>
    </UndoDialog>
  );
}
