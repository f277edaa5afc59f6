import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import type { Column } from "./columns.tsx";
import type { Rows } from "./rows.ts";

export interface ListingProps {
  readonly label: string;
  readonly rows: Rows;
  readonly columns: readonly Column[];
  /** The node whose children these are, if things may be dropped among them. */
  readonly parent?: NodeResource;
  /** Whether the items can be dragged elsewhere. */
  readonly draggable?: boolean;
  readonly empty: ReactNode;
  onOpen(node: NodeResource): unknown;
  /** A context menu is wanted for these nodes; for none, if it is on the background. */
  onMenu(at: { x: number; y: number }, nodes: readonly NodeResource[]): unknown;
}
