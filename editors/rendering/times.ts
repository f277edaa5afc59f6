import { type Html, html } from "./html.ts";

const formats = new Map<string, Intl.DateTimeFormat>();

/** In UTC, and says so. The site puts it into the reader's zone afterwards. `property` names it for RDFa. */
export function time(iso: string, property?: string): Html {
  return html`<time datetime="${iso}"${property && html` property="${property}"`}>${timeText(iso)}</time>`;
}

/** A page's markup with all its times in a zone, which must be one that `Intl` knows. */
export function inZone(markup: string, timeZone: string): string {
  return markup.replace(
    /(<time datetime="([^"]*)"[^>]*>)[^<]* UTC(?=<)/g,
    (_, tag: string, iso: string) => tag + timeText(iso, timeZone),
  );
}

export function timeText(iso: string, timeZone?: string): string {
  const date = new Date(iso);
  if (Number.isNaN(date.getTime())) return iso;
  if (timeZone === undefined) return date.toUTCString().replace(/^.{5}0?(.*) (..:..):.*/, "$1, $2 UTC");
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short", timeZone });
  formats.set(timeZone, format);
  return format.format(date);
}
