import type { KeyboardEvent, ReactNode } from "react";
import { Area, Button, Field, FormFault, Notice, useSubmission } from "../../kit/index.ts";

export interface Post {
  readonly subject: string;
  readonly body: string;
  readonly replyTo?: string;
}

interface Props {
  readonly label: string;
  readonly action: string;
  readonly post: Post;
  /** With nothing, when it has been sent or given up. */
  onChange(post: Post | undefined): void;
  onSend(post: Post): Promise<unknown>;
}

export function Composer({ label, action, post, onChange, onSend }: Props): ReactNode {
  const { fault, isBusy, onSubmit } = useSubmission(async () => {
    await onSend(post);
    onChange(undefined);
  });

  function onKeyDown(event: KeyboardEvent<HTMLFormElement>): void {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.currentTarget.requestSubmit();
  }

  return (
    <form className="card stack composer" aria-label={label} onSubmit={onSubmit} onKeyDown={onKeyDown}>
      <FormFault value={fault}>
        <Field
          label="Subject"
          name="subject"
          required
          autoFocus={post.subject === ""}
          value={post.subject}
          onChange={({ target }) => onChange({ ...post, subject: target.value })}
        />
        <Area
          label="Message"
          name="body"
          rows={5}
          autoFocus={post.subject !== ""}
          value={post.body}
          onChange={({ target }) => onChange({ ...post, body: target.value })}
        />
      </FormFault>
      {fault && !fault.field && <Notice tone="danger">{fault.message}</Notice>}
      <div className="row">
        <Button look="primary" type="submit" isPending={isBusy}>
          {action}
        </Button>
        <Button onPress={() => onChange(undefined)}>Cancel</Button>
        <span className="muted small roomy">Ctrl+Enter sends.</span>
      </div>
    </form>
  );
}
