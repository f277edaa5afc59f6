// How the site and the web editor both put a proposal into words.

import { counted } from "../wording.ts";

export interface DifferenceInWords {
  readonly label: string;
  /** Its values are texts, to be compared line by line. */
  readonly isText: boolean;
  readonly from: string;
  readonly to: string;
}

export function inWordsOf({
  field,
  from,
  to,
}: {
  readonly field: string;
  readonly from?: unknown;
  readonly to?: unknown;
}): DifferenceInWords {
  const told = (label: string): DifferenceInWords => ({ label, isText: false, from: "", to: "" });
  if (field === "kind") return told(`A new ${to}`);
  if (field === "status")
    return told(to === "live" ? "Comes back from the trash" : "Goes to the trash, with all under it");
  if (field === "order") return told("Gets another place among its neighbours");
  const text = (value: unknown): string =>
    typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
  return {
    label: field === "parent" ? "Place" : labelOfField(field),
    isText: field === "body",
    from: text(from),
    to: text(to),
  };
}

/** The words as they were sent, for when there is no difference to show. Their author can copy them even if the place has gone. */
export function proposedWords(commands: readonly Readonly<Record<string, unknown>>[]): string[] {
  return commands.flatMap(({ body, name, attachments, add }) => {
    const files = [attachments, add].find(Array.isArray)?.length;
    return [
      body ?? name,
      files && `With ${counted(files, "file", "files")}, which the preview shows.`,
    ].filter((text) => typeof text === "string");
  });
}

export function labelOfField(field: string): string {
  const name = field.replace(/^properties\./, "");
  const words = /^[a-zA-Z]+$/.test(name)
    ? name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).trim()
    : name;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function stateInWords({
  state,
  draft,
  conflicts,
}: {
  readonly state: string;
  readonly draft: boolean;
  readonly conflicts: readonly unknown[];
}): string {
  if (conflicts.length > 0) return "In conflict";
  return state === "open" ? (draft ? "Draft" : "Waiting for review") : labelOfField(state);
}
