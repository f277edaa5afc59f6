import { type ReactNode, type SubmitEvent, useEffect, useRef, useState } from "react";
import { SysopError } from "../../../client/index.ts";
import { Notice } from "../display/states.tsx";
import { messageOf, wasCancelled } from "../wording.ts";
import { Button } from "./button.tsx";
import { Dialog, type DialogProps, useClose } from "./dialog.tsx";
import { FormFault } from "./fields.tsx";

/** A form's fields by name. Those left empty are missing. */
export type Values = Readonly<Record<string, string | undefined>>;

/** Thrown by a form's own checks, to be shown beside a field. */
export class FieldError extends Error {
  readonly field: string;

  constructor(field: string, message: string) {
    super(message);
    this.field = field;
  }
}

interface Submission {
  readonly isBusy: boolean;
  /** `field` is set only if the form has such a field. */
  readonly fault: { readonly field?: string; readonly message: string } | null;
  onSubmit(event: SubmitEvent<HTMLFormElement>): void;
}

export function useSubmission(submit: (values: Values) => Promise<unknown>): Submission {
  const [isBusy, setBusy] = useState(false);
  const [fault, setFault] = useState<Submission["fault"]>(null);

  async function onSubmit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (isBusy) return;
    const form = event.currentTarget;
    const filled = [...new FormData(form)].filter(([, value]) => value !== "");
    setBusy(true);
    setFault(null);
    try {
      await submit(Object.fromEntries(filled.map(([name, value]) => [name, String(value)])));
    } catch (error) {
      if (wasCancelled(error)) return;
      const field = fieldOf(error);
      const control = field ? form.elements.namedItem(field) : null;
      if (control instanceof HTMLElement) control.focus();
      setFault({ field: control ? field : undefined, message: messageOf(error) });
    } finally {
      setBusy(false);
    }
  }
  return { isBusy, fault, onSubmit };
}

export function fieldOf(error: unknown): string | undefined {
  if (error instanceof FieldError) return error.field;
  if (!(error instanceof SysopError)) return undefined;
  return error.problem.field ?? (error.code === "name-taken" ? "name" : undefined);
}

interface Props extends DialogProps {
  /** The label of the button that submits. */
  readonly action: string;
  readonly danger?: boolean;
  readonly isDisabled?: boolean;
  /** The dialog closes when this resolves, unless with "stay". If it throws, all stays as it was typed. */
  onSubmit(values: Values): Promise<unknown>;
}

export function FormDialog({ action, danger, isDisabled, onSubmit, children, ...dialog }: Props): ReactNode {
  const close = useClose();
  const submission = useSubmission(async (values) => {
    if ((await onSubmit(values)) !== "stay") close();
  });
  const { fault, isBusy } = submission;
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    form.current?.querySelector<HTMLElement>("input, textarea, select, [type=submit]")?.focus();
  }, []);
  return (
    <Dialog {...dialog}>
      <form onSubmit={submission.onSubmit} ref={form}>
        <div className="dialog-body">
          <FormFault value={fault}>{children}</FormFault>
          {fault && !fault.field && <Notice tone="danger">{fault.message}</Notice>}
        </div>
        <div className="dialog-foot">
          <Button
            look={danger ? "danger" : "primary"}
            type="submit"
            isPending={isBusy}
            isDisabled={isDisabled}
          >
            {action}
          </Button>
          <Button onPress={dialog.onDismiss ?? close}>Cancel</Button>
        </div>
      </form>
    </Dialog>
  );
}

export function DiscardDialog({ onDiscard }: { onDiscard(): void }): ReactNode {
  return (
    <FormDialog title="Discard your changes?" action="Discard" danger onSubmit={async () => onDiscard()}>
      <p>What you typed has not been saved.</p>
    </FormDialog>
  );
}
