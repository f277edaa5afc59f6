import type { List } from "../projections/resources.ts";

/** Every item of a list, a page at a time. */
export async function* itemsOf<T>(pageAt: (cursor?: string) => Promise<List<T>>): AsyncGenerator<T> {
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page: List<T> = await pageAt(cursor);
    yield* page.items;
    cursor = page.next;
  }
}
