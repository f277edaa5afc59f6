import { type ReactNode, useDeferredValue, useMemo } from "react";
import type { Flavour } from "../../../editors/page/markdown.ts";
import { renderMarkdown } from "../../../editors/page/markdown.ts";
import "./prose.css";

/** The HTML is safe to insert: `renderMarkdown` leaves raw HTML as text. */
export function Prose({ source, flavour }: { source: string; flavour?: Flavour }): ReactNode {
  const shown = useDeferredValue(source);
  const html = useMemo(() => ({ __html: renderMarkdown(shown, flavour) }), [shown, flavour]);
  return <article dir="auto" className="prose" dangerouslySetInnerHTML={html} />;
}
