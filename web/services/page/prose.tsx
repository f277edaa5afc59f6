import { type ReactNode, useDeferredValue, useMemo } from "react";
import { renderMarkdown } from "../../../editors/page/markdown.ts";

/** The HTML is safe to insert: `renderMarkdown` leaves raw HTML as text. */
export function Prose({ source }: { source: string }): ReactNode {
  const shown = useDeferredValue(source);
  const html = useMemo(() => ({ __html: renderMarkdown(shown) }), [shown]);
  return <article className="prose" dangerouslySetInnerHTML={html} />;
}
