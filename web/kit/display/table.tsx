import type { ReactNode } from "react";

interface Props<T> {
  readonly label: string;
  readonly rows: readonly T[];
  /** By heading. The column "Actions" is narrow, and its heading is for screen readers alone. */
  readonly columns: Readonly<Record<string, (row: T) => ReactNode>>;
  keyOf(row: T, index: number): string | number;
}

export function Table<T>({ label, rows, columns, keyOf }: Props<T>): ReactNode {
  const cells = Object.entries(columns);
  const classOf = (heading: string): string | undefined => (heading === "Actions" ? "actions" : undefined);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div className="table" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {cells.map(([heading]) => (
              <th key={heading} scope="col" className={classOf(heading)}>
                <span className={heading === "Actions" ? "unseen" : undefined}>{heading}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf(row, index)}>
              {cells.map(([heading, cell]) => (
                <td key={heading} className={classOf(heading)}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
