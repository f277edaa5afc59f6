import { type ReactNode, useEffect, useRef, useState } from "react";
import type { JobResource, NodeResource } from "../../client/index.ts";
import { undoOwn } from "../history/undo/own-changes.tsx";
import { Table } from "../kit/display/table.tsx";
import {
  Choice,
  counted,
  FieldError,
  FormDialog,
  ReasonField,
  sendFile,
  toast,
  type Values,
} from "../kit/index.ts";
import { inWords } from "../nodes/node-list.tsx";
import { client } from "../window/client.ts";
import type { Chosen } from "./file-or-folder.tsx";
import { FileOrFolder } from "./file-or-folder.tsx";
import { formatOptions, OptionFields, useFormats } from "./formats.tsx";

interface ImportReport {
  readonly format: string;
  readonly created: number;
  readonly updated: number;
  readonly skipped: number;
  readonly warnings: readonly string[];
  readonly made: Readonly<Record<string, number>>;
  readonly public: Readonly<Record<string, number>>;
}

interface Progress {
  readonly text: string;
  /** From 0 to 1, where the end is known. */
  readonly part?: number;
}

/** First a dry run, whose report is the preview; then the same file for real. */
export function ImportDialog({ into }: { into: NodeResource }): ReactNode {
  const formats = useFormats().data?.imports ?? [];
  const [file, setFile] = useState<Chosen>();
  const [format, setFormat] = useState("");
  const [detected, setDetected] = useState<string>();
  const [preview, setPreview] = useState<ImportReport>();
  const [progress, setProgress] = useState<Progress>();
  const sending = useRef<AbortController>(undefined);
  // Closing the dialog stops an upload. A job that has started goes on, and tells when it is done.
  useEffect(() => () => sending.current?.abort(), []);

  async function onSubmit({ file: _, ...values }: Values): Promise<"stay" | undefined> {
    if (!file) throw new FieldError("file", "Choose a file or a folder to import.");
    const dryRun = preview === undefined;
    sending.current = new AbortController();
    try {
      const address = client.urlOf("/imports", { ...values, into: into.id, name: file.name, dryRun });
      setProgress({ text: "Reading the file" });
      const body = await file.bytes();
      const onProgress = (bytes: number): void =>
        setProgress({ text: "Sending the file", part: bytes / (body.size || 1) });
      const started = await sendFile<{ job: string }>(address, body, {
        signal: sending.current.signal,
        onProgress,
      });
      const job = await client.waitForJob(started.job, (state) => setProgress(progressOf(state)));
      if (!dryRun) return void announce(job, file);
      setPreview(job.report as unknown as ImportReport);
      setDetected(String(job.report?.format));
      return "stay";
    } finally {
      setProgress(undefined);
    }
  }

  const known = formats.find(({ name }) => name === (format || detected));
  return (
    <FormDialog
      title={`Import into ${inWords([into])}`}
      action={preview ? "Import" : "Preview"}
      size="large"
      onSubmit={onSubmit}
    >
      {/* Any change here makes the preview untrue. */}
      <fieldset className="stack" disabled={progress !== undefined} onChange={() => setPreview(undefined)}>
        <FileOrFolder
          onChoose={(chosen) => {
            setFile(chosen);
            setDetected(undefined);
          }}
        />
        <Choice
          label="Format"
          name="format"
          value={format}
          onChange={({ target }) => setFormat(target.value)}
        >
          <option value="">Tell from the file</option>
          {formatOptions(formats)}
        </Choice>
        <OptionFields format={known} />
      </fieldset>
      {preview ? (
        <>
          <Preview report={preview} label={known?.label ?? preview.format} />
          <ReasonField />
        </>
      ) : (
        <p className="muted">
          Nothing is written until you have seen the preview. An import can be undone as a whole.
        </p>
      )}
      {progress && (
        <div className="stack tight" role="status">
          {progress.text}
          <progress aria-label={progress.text} value={progress.part} />
        </div>
      )}
    </FormDialog>
  );
}

function progressOf({ state, total, done }: JobResource): Progress {
  if (state === "checking") return { text: `Checking: ${counted(total, "step")} so far` };
  return {
    text: `Writing: ${done.toLocaleString()} of ${counted(total, "step")}`,
    part: done / (total || 1),
  };
}

function announce({ id, position, report }: JobResource, file: Chosen): void {
  const { created, updated } = report as unknown as ImportReport;
  if (created + updated === 0) return void toast({ text: `Everything in “${file.name}” was here already.` });
  const outcome = { job: id, change: null, position, results: [] };
  client.changes.next(outcome);
  toast({
    text: `Imported “${file.name}”: ${created.toLocaleString()} created, ${updated.toLocaleString()} updated.`,
    action: { label: "Undo", run: () => undoOwn(outcome) },
  });
}

function Preview({ report, label }: { report: ImportReport; label: string }): ReactNode {
  const { created, updated, skipped, warnings } = report;
  const figures = { "to create": created, "to update": updated, skipped };
  const section = useRef<HTMLElement>(null);
  // In a low window the warnings would lie out of sight, with the button that imports in reach.
  useEffect(() => void section.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <section ref={section} className="stack tight" aria-label="Preview">
      <h3>Read as: {label}</h3>
      <div className="tiles">
        {Object.entries(figures).map(([what, count]) => (
          <p key={what} className="card">
            <strong>{count.toLocaleString()}</strong> {what}
          </p>
        ))}
      </div>
      {Object.keys(report.made).length > 0 && (
        <Table
          label="What will be made"
          rows={Object.entries(report.made)}
          keyOf={([kind]) => kind}
          columns={{
            Kind: ([kind]) => kind,
            New: ([, count]) => count.toLocaleString(),
            "Guests can read": ([kind]) => (report.public[kind] ?? 0).toLocaleString(),
          }}
        />
      )}
      {warnings.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
        <ul className="card plain-list short" aria-label="Warnings" tabIndex={0}>
          {[...new Set(warnings)].map((warning) => (
            <li key={warning}>{warning}</li>
          ))}
        </ul>
      )}
    </section>
  );
}
