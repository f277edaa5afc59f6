import type { List } from "../resources.ts";

/** Every item of a list, a page at a time. The client uses it too, so it must run in a browser. */
export async function* itemsOf<T>(pageAt: (cursor?: string) => Promise<List<T>>): AsyncGenerator<T> {
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page: List<T> = await pageAt(cursor);
    yield* page.items;
    cursor = page.next;
  }
}
