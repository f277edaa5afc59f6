import { setImmediate } from "node:timers/promises";
import type { Collection, Document } from "mongodb";

/** Atlas's shared tiers are reported to refuse a pipeline of more stages. */
const MOST_STAGES = 50;

/**
 * Gathers queries for one document each into one aggregation. A projection or a look at the past asks
 * hundreds in one turn, and the driver's work for a query is several times the server's.
 */
export class Lookups {
  readonly #documents: Pick<Collection, "aggregate" | "collectionName">;
  #gathering: { readonly pipelines: Document[][]; readonly found: Promise<Document[]> } | undefined;

  constructor(documents: Pick<Collection, "aggregate" | "collectionName">) {
    this.#documents = documents;
  }

  /** The first document that the stages give, without its `_id`, in a list that may be empty. */
  async first(stages: readonly Document[]): Promise<Document[]> {
    if (!this.#gathering || stagesIn(this.#gathering.pipelines) >= MOST_STAGES) {
      const pipelines: Document[][] = [];
      this.#gathering = { pipelines, found: this.#send(pipelines) };
    }
    const { pipelines, found } = this.#gathering;
    const ticket = pipelines.length;
    pipelines.push([...stages, { $limit: 1 }, { $set: { _id: ticket } }]);
    return (await found).filter(({ _id }) => _id === ticket).map(({ _id, ...document }) => document);
  }

  async #send(pipelines: Document[][]): Promise<Document[]> {
    await setImmediate();
    if (this.#gathering?.pipelines === pipelines) this.#gathering = undefined;
    const [first = [], ...others] = pipelines;
    const coll = this.#documents.collectionName;
    const unions = others.map((pipeline) => ({ $unionWith: { coll, pipeline } }));
    return this.#documents.aggregate([...first, ...unions]).toArray();
  }
}

/** The first pipeline's own stages, and a union for each other. */
function stagesIn([first = [], ...others]: readonly Document[][]): number {
  return first.length + others.length;
}
