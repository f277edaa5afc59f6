import { type UseQueryOptions, type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { EditorDescription, NodeResource } from "../../client/index.ts";
import { isRefusal, type Pages, usePages } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { known } from "../window/live.ts";

const NONE: readonly NodeResource[] = [];

/** What was so at a position stays so. The present is asked for again when an event touches its nodes. */
export function metaAt(at: number | undefined): Record<string, boolean> {
  return at === undefined ? { ofNodes: true } : { still: true };
}

export function useNode(id: string | null | undefined, at?: number): UseQueryResult<NodeResource> {
  return useQuery({
    queryKey: ["node", id, at],
    queryFn: () => client.node(id ?? "", { at }),
    enabled: Boolean(id),
    meta: metaAt(at),
    // While the slider moves through time, the node stays on the screen.
    placeholderData: (previous, query) => (query?.queryKey[1] === id ? previous : undefined),
  });
}

export function editorQuery(id: string): UseQueryOptions<EditorDescription> {
  return { queryKey: ["editor", id], queryFn: () => client.editor(id), meta: metaAt(undefined) };
}

/** A node's children, less messages. A link has its target's. */
export function useBranches(node: NodeResource, at?: number, { enabled = true } = {}): Pages<NodeResource> {
  const parent = node.target ?? node.id;
  const listing = client.children(parent, { branches: true, at });
  return usePages(["branches", parent, at], listing, { enabled, meta: metaAt(at), keepsOld: true });
}

/** A node and those above it, from the highest that the caller may see. */
export function useTrail(id: string | undefined, at?: number): readonly NodeResource[] {
  const { data } = useQuery({
    queryKey: ["trail", id, at],
    async queryFn() {
      const items: NodeResource[] = [];
      for (let next: string | null | undefined = id; next; next = items[0]?.parent) {
        // One mostly comes from the parent, whose trail is then at hand.
        const above = items.length > 0 ? known<{ items: NodeResource[] }>(["trail", next, at]) : undefined;
        const found = above?.items ?? (await shownAt(next, at));
        items.unshift(...found);
        if (above || found.length === 0) break;
      }
      return { items };
    },
    meta: metaAt(at),
    placeholderData: (previous) => previous,
  });
  return data?.items ?? NONE;
}

/** In the past, a parent is named also where the caller is no sysop, and so finds nothing. */
async function shownAt(id: string, at?: number): Promise<NodeResource[]> {
  try {
    return [await client.node(id, { at })];
  } catch (error) {
    if (at !== undefined && isRefusal(error, "not-found")) return [];
    throw error;
  }
}
