import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Choice, capital, Field } from "../kit/index.ts";
import { client } from "../window/client.ts";

export interface Format {
  readonly name: string;
  readonly label: string;
  readonly options: readonly {
    readonly name: string;
    readonly description: string;
    readonly choices?: string[];
  }[];
}

export function useFormats(): UseQueryResult<{ imports: Format[]; exports: Format[] }> {
  return useQuery({ queryKey: ["formats"], queryFn: () => client.get("/formats"), meta: { still: true } });
}

export function formatOptions(formats: readonly Format[]): ReactNode {
  return formats.map(({ name, label }) => (
    <option key={name} value={name}>
      {label}
    </option>
  ));
}

/** A format's own options, as fields of the form around them. */
export function OptionFields({ format }: { format: Format | undefined }): ReactNode {
  if (!format?.options.length) return null;
  return (
    <details key={format.name}>
      <summary>Options</summary>
      <div className="stack">
        {format.options.map(({ name, description, choices }) => {
          const field = { name, label: capital(name), hint: description };
          if (!choices) return <Field key={name} {...field} placeholder="Automatic" />;
          return (
            <Choice key={name} {...field}>
              <option value="">Automatic</option>
              {choices.map((choice) => (
                <option key={choice}>{choice}</option>
              ))}
            </Choice>
          );
        })}
      </div>
    </details>
  );
}
