import type { NodeResource } from "../../client/index.ts";
import type { Origin } from "../actions/scene.ts";
import { createStore } from "../kit/index.ts";
import { kindOpened } from "../nodes/kinds.ts";
import { currentUrl, go, nodeAddress } from "../window/location.ts";
import type { Rows } from "./rows.ts";

/** The node whose name is being edited in place. */
export const renaming = createStore<{ readonly id: string; readonly origin: Origin } | undefined>(undefined);

/** The rows of the folder that is open. */
export const listed = createStore<Rows | undefined>(undefined);

/** Nodes for the listing to select as soon as it has them. */
export const arrivals = createStore<readonly string[]>([]);

currentUrl.subscribe(() => {
  renaming.set(undefined);
  arrivals.set([]);
});

/** Shows what has just been put last in `parent`. */
export function reveal(parent: NodeResource, ids: readonly string[]): void {
  go(nodeAddress(parent.id, { show: kindOpened(parent)?.view ? "contents" : undefined }));
  arrivals.set(ids);
}
