import type { KeyboardEvent, ReactNode } from "react";
import type { ViewContext } from "../../../client/index.ts";
import { Button, DiscardDialog, Notice, showDialog, useSubmission } from "../../kit/index.ts";
import { Prose } from "./prose.tsx";

export interface Draft {
  readonly text: string;
  /** The id of the content that it started from. */
  readonly basedOn?: string;
}

interface Props {
  readonly context: ViewContext;
  readonly draft: Draft;
  readonly saved: Draft;
  setDraft(draft: Draft | undefined): void;
  reload(): Promise<void>;
}

export function PageEditor({ context: { client, node }, draft, saved, setDraft, reload }: Props): ReactNode {
  const isOvertaken = saved.basedOn !== draft.basedOn && saved.text !== draft.text;
  const { fault, isBusy, onSubmit } = useSubmission(async () => {
    const now = await client.node(node.id);
    // Only a version that the writer has been shown is overwritten.
    if (now.content?.body?.id !== saved.basedOn) return reload();
    await client.change({
      type: "SetContent",
      node: node.id,
      body: draft.text,
      expectedVersion: now.version,
    });
    await reload();
    setDraft(undefined);
  });

  function cancel(): void {
    if (draft.text === saved.text) setDraft(undefined);
    else void showDialog(<DiscardDialog onDiscard={() => setDraft(undefined)} />);
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.currentTarget.form?.requestSubmit();
  }

  return (
    <form className="page-editor" onSubmit={onSubmit}>
      {isOvertaken && (
        <Notice tone="warning">
          <div role="alert">
            {node.updatedByName} has saved another version meanwhile. Your text is still here.
          </div>
          <details>
            <summary>Show their version</summary>
            <pre>{saved.text}</pre>
          </details>
        </Notice>
      )}
      {fault && <Notice tone="danger">{fault.message}</Notice>}
      <div className="page-panes">
        <textarea
          aria-label="Markdown"
          placeholder="Write in Markdown: **bold**, [a link](https://example.org), ## A heading"
          // biome-ignore lint/a11y/noAutofocus: the writer has just asked to edit
          autoFocus
          value={draft.text}
          onChange={({ target }) => setDraft({ ...draft, text: target.value })}
          onKeyDown={onKeyDown}
        />
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
        <section aria-label="Preview" tabIndex={0}>
          <Prose source={draft.text} />
        </section>
      </div>
      <div className="row">
        <Button look="primary" type="submit" isPending={isBusy}>
          {isOvertaken ? "Save over theirs" : "Save"}
        </Button>
        <Button onPress={cancel}>Cancel</Button>
        <span className="muted small roomy">Ctrl+S saves. Raw HTML stays text.</span>
      </div>
    </form>
  );
}
