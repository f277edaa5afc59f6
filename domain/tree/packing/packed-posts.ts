import { entryOf, type Node, type NodeId } from "../node.ts";
import type { ByteReader } from "./bytes.ts";
import { PageLists } from "./page-lists.ts";
import { PAGE_SLOTS, PostPage } from "./post-page.ts";
import { isPlainPost, type PostPlace, packPost, readGroups, readPlace, readPost } from "./post-record.ts";

const KEPT_UNPACKED = 8192;

/** Posts as bytes, by their entry numbers. */
export class PackedPosts {
  readonly #pages = new Map<number, PostPage>();
  readonly #lists = new PageLists();
  /** A page asks for each of its posts many times. Each entry number has one slot here, which it shares. */
  readonly #unpacked: (Node | undefined)[] = new Array(KEPT_UNPACKED);

  has(id: NodeId): boolean {
    return this.#read(entryOf(id)) !== undefined;
  }

  get(id: NodeId): Node | undefined {
    const entry = entryOf(id);
    const known = this.#unpacked[entry % KEPT_UNPACKED];
    if (known?.id === id) return known;
    const record = this.#read(entry);
    const post = record && readPost(record, entry);
    if (post?.id !== id) return undefined;
    this.#unpacked[entry % KEPT_UNPACKED] = post;
    return post;
  }

  put(post: Node): void {
    const entry = entryOf(post.id);
    const number = pageNumberOf(entry);
    let page = this.#pages.get(number);
    if (!page) {
      // No new post will go on the page before this one.
      this.#pages.get(number - 1)?.repack(() => 0);
      page = new PostPage();
      this.#pages.set(number, page);
    }
    page.write(entry % PAGE_SLOTS, packPost(post));
    this.#unpacked[entry % KEPT_UNPACKED] = undefined;
    this.#file(entry);
  }

  /** The posts whose parent or thread is `group`, in no order. */
  *placesIn(group: NodeId): Generator<PostPlace> {
    const wanted = entryOf(group);
    const seen = new Set<number>();
    for (const numbers of [this.#lists.of(wanted), [pageNumberOf(wanted)]]) {
      for (const number of numbers) {
        if (seen.has(number)) continue;
        seen.add(number);
        for (const entry of this.#entriesOn(number, (record, at) =>
          readGroups(record, at).includes(wanted),
        )) {
          yield readPlace(this.#read(entry) as ByteReader, entry);
        }
      }
    }
  }

  *posts({ withPlain }: { readonly withPlain: boolean }): Generator<Node> {
    for (const number of this.#pages.keys()) {
      for (const entry of this.#entriesOn(number, (record) => withPlain || !isPlainPost(record))) {
        yield readPost(this.#read(entry) as ByteReader, entry);
      }
    }
  }

  /** For a snapshot. Later writes leave these bytes as they are. */
  pages(): [number: number, bytes: Uint8Array][] {
    return Array.from(this.#pages, ([number, { bytes }]) => [number, bytes]);
  }

  addPage(number: number, bytes: Uint8Array): void {
    this.#pages.set(number, new PostPage(bytes));
    for (let slot = 0; slot < PAGE_SLOTS; slot += 1) this.#file(number * PAGE_SLOTS + slot);
  }

  /** A group's own page is always looked at, so a short thread is on no list. */
  #file(entry: number): void {
    const record = this.#read(entry);
    for (const group of record ? readGroups(record, entry) : []) {
      if (pageNumberOf(group) !== pageNumberOf(entry)) this.#lists.add(group, pageNumberOf(entry));
    }
  }

  #read(entry: number): ByteReader | undefined {
    return this.#pages.get(pageNumberOf(entry))?.read(entry % PAGE_SLOTS);
  }

  *#entriesOn(number: number, keep: (record: ByteReader, entry: number) => boolean): Generator<number> {
    const page = this.#pages.get(number);
    for (let slot = 0; page && slot < PAGE_SLOTS; slot += 1) {
      const record = page.read(slot);
      if (record && keep(record, number * PAGE_SLOTS + slot)) yield number * PAGE_SLOTS + slot;
    }
  }
}

function pageNumberOf(entry: number): number {
  return Math.floor(entry / PAGE_SLOTS);
}
