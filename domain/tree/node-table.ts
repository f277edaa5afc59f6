import { threadOf } from "../threads/thread-of.ts";
import { isInConversation } from "./capabilities.ts";
import type { Node, NodeId } from "./node.ts";
import { PackedPosts } from "./packing/packed-posts.ts";
import type { PostPlace } from "./packing/post-record.ts";

/** A draft is mostly committed at once, so it packs its posts only when it has this many, as an import's does. */
const MOST_LOOSE_POSTS = 16_384;

/**
 * Every node by its id, drafted on like a `Table`. Posts outnumber all else a thousand to one, so they are
 * kept as bytes. Reading one twice gives two objects: compare nodes by id.
 */
export class NodeTable {
  readonly #base: NodeTable | undefined;
  #others: Map<NodeId, Node> | undefined;
  #loosePosts: Map<NodeId, Node> | undefined;
  #packed: PackedPosts | undefined;

  constructor(base?: NodeTable, packed?: PackedPosts) {
    this.#base = base;
    this.#packed = packed;
  }

  get(id: NodeId): Node | undefined {
    return this.#others?.get(id) ?? this.#loosePosts?.get(id) ?? this.#packed?.get(id) ?? this.#base?.get(id);
  }

  set(id: NodeId, node: Node): void {
    if (!isInConversation(node)) {
      this.#others ??= new Map();
      this.#others.set(id, node);
    } else if (this.#base) {
      this.#loosePosts ??= new Map();
      if (this.#loosePosts.set(id, node).size >= MOST_LOOSE_POSTS) this.packPosts();
    } else this.#pack(node);
  }

  /** For a draft that is going to live long. */
  packPosts(): void {
    for (const post of this.#loosePosts?.values() ?? []) this.#pack(post);
    this.#loosePosts = undefined;
  }

  /** The posts that lie directly in a node, purged ones too, in no order. */
  *postsIn(parent: NodeId): Generator<PostPlace> {
    for (const place of this.#placesIn(parent)) if (place.parent === parent) yield place;
  }

  /** The posts of a thread, on whichever board, purged ones too, in no order. */
  *postsOfThread(thread: NodeId): Generator<PostPlace> {
    for (const place of this.#placesIn(thread)) if (place.thread === thread) yield place;
  }

  /** It unpacks every post, which takes seconds on a large site. */
  *entries(): Generator<[NodeId, Node]> {
    for (const node of this.#all(true)) yield [node.id, node];
  }

  keys(): NodeId[] {
    return Array.from(this.#all(true), ({ id }) => id);
  }

  values(): Node[] {
    return [...this.#all(true)];
  }

  /** Quick on any site: it may leave out the messages that have a known writer, and nothing but their texts. */
  withoutPlainPosts(): Iterable<Node> {
    return this.#all(false);
  }

  /** For a snapshot of a table that is no draft. Later writes leave what this gives as it is. */
  contents(): { others: Node[]; pages: ReturnType<PackedPosts["pages"]> } {
    return { others: [...(this.#others?.values() ?? [])], pages: this.#packed?.pages() ?? [] };
  }

  draft(): NodeTable {
    return new NodeTable(this);
  }

  commit(): void {
    if (!this.#others && !this.#loosePosts && !this.#packed) return;
    for (const node of this.#own(true)) this.#base?.set(node.id, node);
  }

  #pack(post: Node): void {
    this.#packed ??= new PackedPosts();
    this.#packed.put(post);
  }

  #has(id: NodeId): boolean {
    return Boolean(this.#others?.has(id) || this.#loosePosts?.has(id) || this.#packed?.has(id));
  }

  *#own(withPlain: boolean): Generator<Node> {
    yield* this.#others?.values() ?? [];
    for (const post of this.#packed?.posts({ withPlain }) ?? [])
      if (!this.#loosePosts?.has(post.id)) yield post;
    yield* this.#loosePosts?.values() ?? [];
  }

  *#all(withPlain: boolean): Generator<Node> {
    for (const node of this.#base ? this.#base.#all(withPlain) : []) if (!this.#has(node.id)) yield node;
    yield* this.#own(withPlain);
  }

  *#placesIn(group: NodeId): Generator<PostPlace> {
    for (const place of this.#base ? this.#base.#placesIn(group) : []) if (!this.#has(place.id)) yield place;
    for (const place of this.#packed?.placesIn(group) ?? [])
      if (!this.#loosePosts?.has(place.id)) yield place;
    for (const post of this.#loosePosts?.values() ?? []) {
      const thread = threadOf(post);
      if (post.parent === group || thread === group) yield { ...post, thread };
    }
  }
}
