import { type ReactNode, useState } from "react";
import type { UndoReport } from "../../../client/index.ts";
import { Awaiting, counted, Field, FormDialog, Notice, ReasonField, toast } from "../../kit/index.ts";
import { useDryRun } from "../../security/dry-run.ts";
import { GainsTable } from "../../security/gains.tsx";
import { client } from "../../window/client.ts";

export type Undone =
  | { readonly change: string }
  | { readonly job: string }
  | { readonly actor: string; readonly from: string; readonly to?: string };

interface Props {
  readonly title: string;
  readonly what: Undone;
  /** Fields that choose `what`. */
  readonly children?: ReactNode;
}

/** Shows what an undo would reverse and what stands in its way, from a dry run, before doing it. */
export function UndoDialog({ title, what, children }: Props): ReactNode {
  const [skipConflicts, setSkipConflicts] = useState(false);
  const [progress, setProgress] = useState<number>();
  const preview = useDryRun([{ type: "Undo", ...what }]);
  const seen = preview.data;
  const report = seen?.results[0] as UndoReport | undefined;

  async function onSubmit(reason?: string): Promise<void> {
    await client
      .change(
        { type: "Undo", ...what, skipConflicts },
        { reason, seen, onProgress: (job) => setProgress(job.done / (job.total || 1)) },
      )
      .catch((error) => {
        void preview.refetch();
        throw error;
      });
    toast({ text: "Undone. The undo is in the history too, and can itself be undone." });
  }

  return (
    <FormDialog
      title={title}
      action="Undo"
      size="large"
      isDisabled={!report?.reversalCount || (report.conflictCount > 0 && !skipConflicts)}
      onSubmit={({ reason }) => onSubmit(reason)}
    >
      {children}
      {report ? <Preview report={report} /> : <Awaiting query={preview} />}
      <GainsTable {...seen} />
      {report && report.conflictCount > 0 && report.reversalCount > 0 && (
        <Field
          type="checkbox"
          label="Undo the rest, and leave these as they are"
          checked={skipConflicts}
          onChange={({ target }) => setSkipConflicts(target.checked)}
        />
      )}
      <ReasonField />
      {progress !== undefined && <progress aria-label="Undoing" value={progress} />}
    </FormDialog>
  );
}

function Preview({
  report: { reversals, reversalCount, conflicts, conflictCount },
}: {
  report: UndoReport;
}): ReactNode {
  if (reversalCount + conflictCount === 0) {
    return <Notice>There is nothing to undo. It may have been undone already.</Notice>;
  }
  return (
    <>
      <Steps
        heading={`${counted(reversalCount, "edit")} will be reversed`}
        count={reversalCount}
        steps={reversals}
      />
      <Steps heading={counted(conflictCount, "conflict")} count={conflictCount} steps={conflicts} />
    </>
  );
}

interface StepsProps {
  readonly heading: string;
  readonly count: number;
  readonly steps: readonly { readonly summary: string; readonly detail?: string }[];
}

function Steps({ heading, count, steps }: StepsProps): ReactNode {
  if (count === 0) return null;
  return (
    <section className="stack tight">
      <h3>{heading}</h3>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <ul className="card plain-list short" aria-label={heading} tabIndex={0}>
        {steps.map(({ summary, detail }, index) => (
          <li key={index}>
            {summary}
            {detail && <div className="danger">{detail}</div>}
          </li>
        ))}
        {count > steps.length && (
          <li className="muted">and {(count - steps.length).toLocaleString()} more</li>
        )}
      </ul>
    </section>
  );
}
