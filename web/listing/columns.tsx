import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { writtenAt } from "../../domain/threads/written-at.ts";
import { sizeOf, When } from "../kit/index.ts";
import { descriptionOf, labelOf, locationOf } from "../nodes/kinds.ts";

/** What the details list shows beside a name. */
export interface Column {
  readonly heading: string;
  /** Its class, which gives it its width and says how narrow a window still shows it. */
  readonly look: "wide" | "kind" | "size" | "time" | "person";
  cell(node: NodeResource): ReactNode;
}

const description: Column = {
  heading: "Description",
  look: "wide",
  cell: descriptionOf,
};
const location: Column = { heading: "Location", look: "wide", cell: locationOf };
const kind: Column = { heading: "Kind", look: "kind", cell: labelOf };
const size: Column = {
  heading: "Size",
  look: "size",
  cell: ({ content }) => content?.body && sizeOf(content.body.size),
};
const changed: Column = {
  heading: "Changed",
  look: "time",
  cell: (node) => <When at={lastChangeOf(node).at} />,
};
const by: Column = { heading: "By", look: "person", cell: (node) => lastChangeOf(node).by };

/** An imported message that nobody has touched since was last changed by its author, when they wrote it. */
function lastChangeOf(node: NodeResource): { at: string; by: string } {
  const { author, version, updatedAt, updatedByName } = node;
  if (author === undefined || version > 1) return { at: updatedAt, by: updatedByName };
  return { at: writtenAt(node), by: author };
}

export const FOLDER_COLUMNS = [description, kind, size, changed, by];
export const FOUND_COLUMNS = [location, kind, changed];
export const TRASH_COLUMNS = [
  { ...location, heading: "Was in" },
  kind,
  { ...changed, heading: "Deleted" },
  by,
];
export const AREA_COLUMNS: Column[] = [
  location,
  kind,
  { heading: "Your level", look: "time", cell: ({ level }) => level },
];
