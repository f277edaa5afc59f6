import { useQueries, useQuery } from "@tanstack/react-query";
import type { EditorDescription, NodeResource } from "../../client/index.ts";
import { createStore, offers, useStore } from "../kit/index.ts";
import { editorQuery, useNode } from "../nodes/queries.ts";
import { client } from "../window/client.ts";
import { known } from "../window/live.ts";
import { currentUrl, nodeIn, pastIn } from "../window/location.ts";

/** Where on the screen a node was chosen, which is where it is renamed. */
export type Origin = "list" | "tree" | "title";

/** What a gesture is aimed at. */
export interface Aim {
  /** Where New and Paste put things. */
  readonly into?: NodeResource;
  readonly targets: readonly NodeResource[];
  readonly origin: Origin;
}

/** An aim, with what the nodes' editors allow the caller. Every menu is built from one. */
export interface Scene extends Aim {
  readonly intoEditor?: EditorDescription;
  readonly editors: readonly EditorDescription[];
}

/** What is selected in the listing, in the order in which it stands there. */
export const selection = createStore<readonly NodeResource[]>([]);

const MOST_ASKED = 8;

/** Of a large selection, one node of each sort is asked about. The server checks them all in the end. */
function samplesOf(targets: readonly NodeResource[]): NodeResource[] {
  const sorts = new Map(
    targets.map((node) => [
      [node.kind, node.level, node.parent, node.authorId ?? node.createdBy].join(),
      node,
    ]),
  );
  return [...sorts.values()].slice(0, MOST_ASKED);
}

export async function sceneOf(aim: Aim): Promise<Scene> {
  if (pastIn(currentUrl.get()) !== undefined) return { ...aim, editors: [] };
  const describe = ({ id }: NodeResource): EditorDescription | Promise<EditorDescription> =>
    known<EditorDescription>(editorQuery(id).queryKey) ?? client.editor(id);
  const [intoEditor, editors] = await Promise.all([
    aim.into && describe(aim.into),
    Promise.all(samplesOf(aim.targets).map(describe)),
  ]);
  return { ...aim, intoEditor, editors };
}

/** The aim of the menu bar and the toolbar: the selection, or else the node that is open. */
export function useAim(): Aim {
  const url = useStore(currentUrl);
  const selected = useStore(selection);
  const { data, error } = useNode(nodeIn(url), pastIn(url));
  const into = error ? undefined : data;
  if (selected.length > 0) return { into, targets: selected, origin: "list" };
  return { into, targets: into ? [into] : [], origin: "title" };
}

export function useScene(): Scene {
  const aim = useAim();
  const enabled = pastIn(useStore(currentUrl)) === undefined;
  const intoEditor = useQuery({ ...editorQuery(aim.into?.id ?? ""), enabled: enabled && !!aim.into }).data;
  const asked = useQueries({
    queries: samplesOf(aim.targets).map(({ id }) => ({ ...editorQuery(id), enabled })),
  });
  const editors = asked.flatMap(({ data }) => data ?? []);
  if (!enabled) return { ...aim, editors: [] };
  return { ...aim, intoEditor, editors: editors.length === asked.length ? editors : [] };
}

/** Whether every target allows one of these actions. */
export function allows({ editors }: Scene, ...names: string[]): boolean {
  return editors.length > 0 && editors.every((editor) => offers(editor, ...names));
}
