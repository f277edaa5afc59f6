import type { ChangeEvent, ReactNode } from "react";
import type { PageDescription } from "../../client/index.ts";
import { Area, Choice, Field } from "../kit/index.ts";
import { asText, controlOf, type Properties, type Slot, slotsOf, type Texts } from "./values.ts";

interface Props {
  readonly page: PageDescription;
  readonly values: Properties;
  readonly texts: Texts;
  /** To be shown beside a field, by property. */
  readonly errors?: Readonly<Record<string, ReactNode>>;
  onChange(texts: Texts): void;
}

/** The fields of a property page, made from its schema. */
export function PageFields({ page, values, texts, errors = {}, onChange }: Props): ReactNode {
  return slotsOf(page).map((slot) => (
    <SlotField
      key={slot.name}
      slot={slot}
      text={
        Object.hasOwn(texts, slot.name) ? (texts[slot.name] ?? "") : asText(slot.schema, values[slot.name])
      }
      error={errors[slot.name]}
      onChange={(text) => onChange({ ...texts, [slot.name]: text })}
    />
  ));
}

interface SlotProps {
  readonly slot: Slot;
  readonly text: string;
  readonly error: ReactNode;
  onChange(text: string): void;
}

function SlotField({ slot: { name, title, schema, required }, text, error, onChange }: SlotProps): ReactNode {
  const { readOnly, description: hint, "x-lines": lines } = schema;
  const labelled = { label: title, name: `properties.${name}`, hint, error, "aria-required": required };
  const typed = {
    ...labelled,
    value: text,
    onChange: (event: ChangeEvent<{ value: string }>) => onChange(event.target.value),
  };
  const placeholder = asText(schema, schema.default);

  switch (controlOf(schema)) {
    case "check":
      return (
        <Field
          {...labelled}
          type="checkbox"
          checked={text === "true"}
          disabled={readOnly}
          onChange={({ target }) => onChange(String(target.checked))}
        />
      );
    case "choice":
      return (
        <Choice {...typed} disabled={readOnly}>
          <option value="">Not set</option>
          {schema.enum?.map((option) => (
            <option key={String(option)}>{String(option)}</option>
          ))}
        </Choice>
      );
    case "number":
      return <Field {...typed} {...{ readOnly, placeholder }} inputMode="decimal" />;
    case "lines":
      return <Area {...typed} readOnly={readOnly} rows={3} hint={`${hint ?? ""} One on each line.`} />;
    case "json":
      return <Area {...typed} readOnly={readOnly} rows={4} className="mono" spellCheck={false} />;
    case "text":
      // A one-line box would drop the line breaks of a value that has some.
      return lines || text.includes("\n") ? (
        <Area {...typed} {...{ readOnly, placeholder }} rows={lines ?? 3} />
      ) : (
        <Field {...typed} {...{ readOnly, placeholder }} />
      );
  }
}
