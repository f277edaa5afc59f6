import type { AccountId } from "../accounts.ts";
import type { JsonObject } from "../json.ts";
import type { Kinds } from "../kind.ts";
import type { Site } from "../site.ts";
import type { ContentRef, NodeId } from "../tree/node.ts";

/** What a sentence can call things, as far as the reader may know them. */
export interface Names {
  /** The event's node. */
  readonly node: string;
  account(id: string): string;
}

/** All that an event's sentence may draw on. */
export interface Telling extends Names {
  /** The event's node and its ancestors as they were then, under today's accounts and tokens. */
  readonly site: Site;
  readonly kinds: Kinds;
  readonly actor: AccountId;
  /** The event's fields, as far as the reader may know them. */
  readonly shown: JsonObject;
  /** `null` for an erased account. */
  login(id: AccountId): string | null;
  /** The path that a node had then, or words which say that the reader cannot see it. */
  place(id: NodeId | null): Promise<string>;
  /** `the thread "Subject"` as it then was, or just `a thread` if the subject is erased or hidden from the reader. */
  thread(id: NodeId, subject?: ContentRef["id"]): Promise<string>;
  /** Text from the vault, unless it has been erased. */
  text(content: ContentRef["id"]): Promise<string | undefined>;
}
