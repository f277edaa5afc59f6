import type { ReactNode } from "react";

/** A padded column that scrolls. */
export function PageBody({ children }: { children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div className="page-body" tabIndex={0}>
      {children}
    </div>
  );
}
