import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { Area, Choice, Field, IconButton } from "../kit/index.ts";
import { type PropertyDefinition, VALUE_TYPES, type ValueType } from "./content-model.ts";

const NUMBERS = "Ranges, such as [0,100) or [1,].";
const PATTERNS = "Words or regular expressions.";
const TARGETS = "The types that the target may have.";

const CONSTRAINT_HINTS: Readonly<Record<ValueType, string>> = {
  String: PATTERNS,
  URI: PATTERNS,
  Long: NUMBERS,
  Double: NUMBERS,
  Decimal: NUMBERS,
  Binary: "Ranges of bytes, such as [,1000000].",
  Date: "Ranges, such as [2026-01-01,].",
  Boolean: "true or false.",
  Name: "Names.",
  Path: "Paths; /Shop/* is all under /Shop.",
  Reference: TARGETS,
  WeakReference: TARGETS,
};

/** A property definition while it is being typed. */
export interface Draft extends Omit<PropertyDefinition, "default" | "constraints"> {
  readonly key: number;
  readonly initial: string;
  readonly constraints: string;
}

let drafted = 0;

export function draftOf({ default: initial = [], constraints = [], ...rest }: PropertyDefinition): Draft {
  drafted += 1;
  return { ...rest, key: drafted, initial: [initial].flat().join("\n"), constraints: constraints.join("\n") };
}

export function definitionOf({
  name,
  type,
  label,
  multiple,
  mandatory,
  initial,
  constraints,
}: Draft): PropertyDefinition {
  const linesOf = (text: string): string[] | undefined => text.match(/[^\r\n]+/g) ?? undefined;
  return {
    name: name.trim(),
    type,
    label: label || undefined,
    multiple: multiple || undefined,
    mandatory: mandatory || undefined,
    default: multiple ? linesOf(initial) : initial || undefined,
    constraints: linesOf(constraints),
  };
}

interface Props {
  readonly index: number;
  readonly draft: Draft;
  /** With nothing, the property is removed. */
  onChange(...next: Draft[]): void;
}

export function DefinitionFields({ index, draft, onChange }: Props): ReactNode {
  const set = (change: Partial<Draft>): void => onChange({ ...draft, ...change });
  return (
    <fieldset className="card stack" aria-label={`Property ${index + 1}`}>
      <div className="type-fields">
        <Field
          label="Property"
          name={`properties.${index}`}
          required
          value={draft.name}
          onChange={({ target }) => set({ name: target.value })}
        />
        <Choice
          label="Type"
          value={draft.type}
          onChange={({ target }) => set({ type: target.value as ValueType })}
        >
          {VALUE_TYPES.map((type) => (
            <option key={type}>{type}</option>
          ))}
        </Choice>
        <Field
          label="Label"
          value={draft.label ?? ""}
          onChange={({ target }) => set({ label: target.value })}
        />
      </div>
      <div className="type-fields">
        <Area
          label="Default"
          rows={1}
          hint={draft.multiple ? "One on each line." : undefined}
          value={draft.initial}
          onChange={({ target }) => set({ initial: target.value })}
        />
        <Area
          label="Allowed values"
          rows={Math.max(1, draft.constraints.split("\n").length)}
          hint={`${CONSTRAINT_HINTS[draft.type]} One on each line.`}
          value={draft.constraints}
          onChange={({ target }) => set({ constraints: target.value })}
        />
      </div>
      <div className="row wrap">
        <Field
          label="Mandatory"
          type="checkbox"
          checked={draft.mandatory ?? false}
          onChange={({ target }) => set({ mandatory: target.checked })}
        />
        <Field
          label="A list of values"
          type="checkbox"
          checked={draft.multiple ?? false}
          onChange={({ target }) => set({ multiple: target.checked })}
        />
        <span className="grow" />
        <IconButton icon={<Trash2 />} label={`Remove property ${index + 1}`} onPress={() => onChange()} />
      </div>
    </fieldset>
  );
}
