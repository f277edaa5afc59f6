import type { Collection, Document } from "mongodb";
import { Gathering } from "./gathering.ts";

/**
 * Atlas's shared tiers are reported to refuse a pipeline of more than 50 stages. The first lookup's own stages count,
 * of which there are five, and then a union for each other.
 */
const MOST_AT_ONCE = 46;

type Stages = readonly [match: Document, sort: Document, unset: Document];

/** Gathers queries for one document each into one aggregation. A projection or a look at the past asks hundreds in one turn. */
export class Lookups {
  readonly #documents: Pick<Collection, "aggregate" | "collectionName">;
  readonly #gathering = new Gathering((all: readonly Stages[]) => this.#send(all), MOST_AT_ONCE);

  constructor(documents: Pick<Collection, "aggregate" | "collectionName">) {
    this.#documents = documents;
  }

  /** The first document that the stages give, without its `_id`, in a list that may be empty. */
  first(stages: Stages): Promise<Document[]> {
    return this.#gathering.add(stages);
  }

  async #send(all: readonly Stages[]): Promise<Document[][]> {
    const [first = [], ...others] = all.map((stages, _id) => [...stages, { $limit: 1 }, { $set: { _id } }]);
    const coll = this.#documents.collectionName;
    const unions = others.map((pipeline) => ({ $unionWith: { coll, pipeline } }));
    const answers = all.map((): Document[] => []);
    for (const { _id, ...document } of await this.#documents.aggregate([...first, ...unions]).toArray())
      answers[_id]?.push(document);
    return answers;
  }
}
