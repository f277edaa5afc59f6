import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { AccountResource, WaysBackIn } from "../../../client/index.ts";
import { send } from "../../actions/send.ts";
import { Awaiting, counted, Field, FieldError, FormDialog, Notice, type Values } from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { WaysBackInFields, waysInWords } from "./ways-back-in.tsx";

type Counts = Readonly<Record<string, number>>;

const NOUNS: Readonly<Record<string, string>> = {
  line: "chat line",
  content: "content node",
  upload: "unused upload",
};

/** Says what would go, from a dry run, before anything does. */
export function EraseDialog({ account }: { readonly account: AccountResource }): ReactNode {
  const [keeps, setKeeps] = useState(false);
  const command = {
    type: "EraseAccount",
    account: account.id,
    contributions: keeps ? "keep" : "erase",
  } as const;
  const preview = useQuery({
    queryKey: ["erasure preview", command],
    async queryFn() {
      const { results } = await client.change(command, { dryRun: true });
      const result = results[0] as WaysBackIn & { erased: Counts };
      return { erased: result.erased, ways: await waysInWords(result) };
    },
    meta: { still: true },
    gcTime: 0,
  });
  const name = account.login ?? account.displayName;

  async function onSubmit({ login, reason, endKeys }: Values): Promise<void> {
    if (login !== name) throw new FieldError("login", `Type ${name} to confirm.`);
    await send([{ ...command, endKeys: Boolean(endKeys) }], { reason });
  }

  return (
    <FormDialog
      title={`Erase ${account.displayName}?`}
      action="Erase for good"
      danger
      isDisabled={!preview.data}
      onSubmit={onSubmit}
    >
      <Notice tone="warning">
        <strong>This cannot be undone.</strong> Their details and their words are erased, from the past as
        well. The history still shows that an erased account acted.
      </Notice>
      {preview.data ? <WhatGoes counts={preview.data.erased} /> : <Awaiting query={preview} />}
      {!account.former && (
        <Field
          type="checkbox"
          label="Keep the pages and files that they made for the site"
          hint="Otherwise their versions go, and each falls back to its latest version by somebody else."
          checked={keeps}
          onChange={({ target }) => setKeeps(target.checked)}
        />
      )}
      {preview.data && !account.former && <WaysBackInFields {...preview.data.ways} />}
      <Field
        label={account.former ? "Their name" : "Their login"}
        name="login"
        hint={`Type ${name} to confirm.`}
      />
      <Field
        label="Reason"
        name="reason"
        maxLength={500}
        hint="It stays in the history, so leave their name out."
      />
    </FormDialog>
  );
}

function WhatGoes({ counts }: { readonly counts: Counts }): ReactNode {
  const kinds = Object.entries(counts).sort(([, a], [, b]) => b - a);
  if (kinds.length === 0) return <p>Nothing goes but their details.</p>;
  return (
    <section className="stack tight">
      <h3>What loses their words or files</h3>
      <ul className="card plain-list" aria-label="What goes">
        {kinds.map(([kind, count]) => (
          <li key={kind}>{counted(count, NOUNS[kind] ?? kind)}</li>
        ))}
      </ul>
    </section>
  );
}
