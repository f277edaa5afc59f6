import type { ReactNode } from "react";
import { timeOf } from "../wording.ts";

/** Labels and values. Those without a value are left out. */
export function Facts({ of }: { of: Readonly<Record<string, ReactNode>> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(of)
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function When({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {timeOf(at)}
    </time>
  );
}

export function Avatar({ name }: { name: string }): ReactNode {
  const hue = [...name].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 0);
  const initials = name.split(/\s+/, 2).map(([first = ""]) => first);
  return (
    <span className="avatar" aria-hidden data-initials={initials.join("")} style={{ color: colourOf(hue) }} />
  );
}

function colourOf(hue: number): string {
  return `light-dark(oklch(0.42 0.12 ${hue}), oklch(0.84 0.1 ${hue}))`;
}
