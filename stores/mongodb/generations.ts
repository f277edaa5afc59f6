import type { Collection, Db } from "mongodb";
import type { Anchor } from "../../domain/change.ts";

/** A generation's document is written before any of its collections is made, and removed before any is dropped. */
export interface StoredGeneration extends Anchor {
  /** Its number. */
  readonly _id: number;
  readonly view: string;
  readonly version: number;
  readonly live: boolean;
  /** Set until its collections and their indexes have been made. */
  readonly unready?: true;
  /** Set while the rows are ahead of the checkpoint by a part of one large commit. */
  readonly writing?: Writing;
  /** The collections in which some row has had parts. */
  readonly withParts?: string[];
}

export interface Writing {
  readonly commit: string;
  readonly to: Anchor;
  readonly pieces: number;
  readonly done: number;
}

export function generationsIn(db: Db): Collection<StoredGeneration> {
  return db.collection("generations");
}
