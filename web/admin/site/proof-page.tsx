import { type ReactNode, useState } from "react";
import type { Verification } from "../../../client/index.ts";
import {
  Button,
  Copyable,
  counted,
  Field,
  FieldError,
  FormFault,
  Notice,
  Table,
  useSubmission,
} from "../../kit/index.ts";
import { client } from "../../window/client.ts";

export function ProofPage(): ReactNode {
  const [result, setResult] = useState<Verification>();
  const { fault, isBusy, onSubmit } = useSubmission(async (values) => {
    const anchor = values.anchor?.trim();
    if (anchor && !/^\d+:[\da-f]{64}$/i.test(anchor)) {
      throw new FieldError("anchor", "An anchor is a position, a colon and 64 hexadecimal digits.");
    }
    setResult(undefined);
    const { job } = await client.request<{ job: string }>("POST", "/verify", { json: { anchor } });
    setResult((await client.waitForJob(job)).report as unknown as Verification);
  });
  return (
    <div className="stack narrow">
      <p>
        Verifying checks the log's chain of hashes, every text and file, the rules of the tree, and the views
        against a fresh replay. With an anchor that you kept elsewhere, it also proves that nothing up to
        there was rewritten.
      </p>
      <form className="inline-form" onSubmit={onSubmit}>
        <FormFault value={fault}>
          <Field
            label="Anchor from an earlier check"
            name="anchor"
            placeholder="Optional"
            spellCheck={false}
          />
        </FormFault>
        <Button look="primary" type="submit" isPending={isBusy}>
          Verify
        </Button>
      </form>
      {isBusy && <progress aria-label="Verifying" />}
      {fault && !fault.field && <Notice tone="danger">{fault.message}</Notice>}
      <div className="stack" role="status">
        {result && <Result {...result} />}
      </div>
    </div>
  );
}

function Result({ ok, position, anchor = "", contents, findings, findingCount }: Verification): ReactNode {
  if (ok) {
    return (
      <>
        <Notice>
          <strong>All is intact:</strong> {counted(position ?? 0, "event")} and {counted(contents, "piece")}{" "}
          of content. Keep this anchor somewhere that this server cannot write to.
        </Notice>
        <Copyable label="anchor" text={anchor} />
      </>
    );
  }
  return (
    <>
      <Notice tone="danger">
        <strong>{counted(findingCount, "fault")} found.</strong> A wrong view is mended by rebuilding it. For
        anything else, compare with a backup.
      </Notice>
      <Table
        label="Findings"
        rows={findings}
        keyOf={(_, index) => index}
        columns={{
          Check: ({ check }) => check,
          Position: (found) => found.position,
          Problem: ({ problem }) => problem,
        }}
      />
    </>
  );
}
