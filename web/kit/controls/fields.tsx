import { type ComponentProps, createContext, type ReactNode, useContext, useId } from "react";

/** The refusal that a form has met, for the field that it names. */
export const FormFault = createContext<{ readonly field?: string; readonly message: string } | null>(null);

interface Labelled {
  readonly label: string;
  readonly hint?: string;
  readonly error?: ReactNode;
  readonly name?: string;
  readonly required?: boolean;
}

interface Wiring {
  readonly id: string;
  readonly "aria-invalid": boolean;
  readonly "aria-describedby": string;
}

interface FrameProps extends Labelled {
  readonly className?: string;
  children(wiring: Wiring): ReactNode;
}

/** A control with its label, hint and error. */
function Frame({ label, hint, error, name, required, className = "", children }: FrameProps): ReactNode {
  const id = useId();
  const fault = useContext(FormFault);
  const shown = error ?? (name !== undefined && fault?.field === name ? fault.message : undefined);
  return (
    <div className={`field ${className}`}>
      <div className="field-label" data-required={required || undefined}>
        <label htmlFor={id}>{label}</label>
      </div>
      {children({ id, "aria-invalid": Boolean(shown), "aria-describedby": `${id}-note` })}
      <div id={`${id}-note`} className="field-note">
        {shown ? (
          <div className="field-error" role="alert">
            {shown}
          </div>
        ) : (
          hint
        )}
      </div>
    </div>
  );
}

export function Field({ label, hint, error, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  const className = input.type === "checkbox" ? "check" : "";
  return (
    <Frame {...{ label, hint, error, className }} name={input.name} required={isRequired(input)}>
      {(wiring) => <input autoComplete="off" {...wiring} {...input} />}
    </Frame>
  );
}

export function Area({ label, hint, error, ...input }: Labelled & ComponentProps<"textarea">): ReactNode {
  return (
    <Frame {...{ label, hint, error }} name={input.name} required={isRequired(input)}>
      {(wiring) => <textarea {...wiring} {...input} />}
    </Frame>
  );
}

export function Choice({ label, hint, error, ...input }: Labelled & ComponentProps<"select">): ReactNode {
  return (
    <Frame {...{ label, hint, error }} name={input.name} required={isRequired(input)}>
      {(wiring) => <select {...wiring} {...input} />}
    </Frame>
  );
}

export function ReasonField(): ReactNode {
  return (
    <Field label="Reason" name="reason" maxLength={500} placeholder="Optional. It stays in the history." />
  );
}

function isRequired(input: { required?: boolean; "aria-required"?: unknown }): boolean {
  return Boolean(input.required ?? input["aria-required"]);
}
