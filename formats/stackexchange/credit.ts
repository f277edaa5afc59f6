import { asMarkdownText } from "../markdown/from-html.ts";
import type { Entry } from "./read-dump.ts";

/** From when on each version of the licence held, for dumps whose rows do not name it. */
const LICENCES = [
  ["2018-05-02", "4.0"],
  ["2011-04-08", "3.0"],
  ["", "2.5"],
] as const;

/** The line under a text: who wrote it, where, and under which licence. It goes when the text is erased. */
export function creditFor(entry: Entry, path: string, host: string | undefined): string {
  const version =
    /^CC BY-SA (\d\.\d)$/.exec(entry.licence ?? "")?.[1] ??
    LICENCES.find(([since]) => entry.date >= since)?.[1];
  const linked = (label: string, to: string | undefined): string =>
    host && to ? `[${label}](https://${host}${to})` : label;
  const author = linked(
    asMarkdownText(entry.author),
    entry.user && `/users/${encodeURIComponent(entry.user)}`,
  );
  const licence = `[CC BY-SA ${version}](https://creativecommons.org/licenses/by-sa/${version}/)`;
  return `By ${author}${entry.isEdited ? " and its editors" : ""} on ${linked(host ?? "Stack Exchange", path)}, under ${licence}.`;
}
