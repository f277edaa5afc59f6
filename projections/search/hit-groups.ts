import type { HitResource } from "../resources.ts";

/** The hits of each thread together, at the place of its best one. Any other hit is a group by itself. */
export function groupHits(hits: readonly HitResource[]): [HitResource, ...HitResource[]][] {
  const groups = new Map<string, [HitResource, ...HitResource[]]>();
  for (const hit of hits) {
    const key = hit.thread ? `${hit.parent} ${hit.thread.id}` : hit.id;
    if (!groups.get(key)?.push(hit)) groups.set(key, [hit]);
  }
  return [...groups.values()];
}
