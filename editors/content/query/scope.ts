import { excerpt, type Refused } from "../../../domain/refusal.ts";
import type { Node } from "../../../domain/tree/node.ts";
import type { Reading } from "../../../projections/reading/reading.ts";
import { isTypeName } from "../model/type-registry.ts";
import type { Budget } from "./budget.ts";
import { faultAt, type OfSelector, type Selector, type Statement } from "./parser/syntax.ts";

/** A node for each selector, in their order. An outer join leaves gaps. */
export type Tuple = readonly (Node | undefined)[];

/** One run of a statement: who asks, what they may spend, and what the selectors' names mean. */
export class Scope {
  readonly reading: Reading;
  readonly budget: Budget;
  readonly statement: Statement;
  readonly selectors: readonly Selector[];

  constructor(reading: Reading, budget: Budget, statement: Statement) {
    this.reading = reading;
    this.budget = budget;
    this.statement = statement;
    this.selectors = [statement.from, ...statement.joins.map(({ selector }) => selector)];
    for (const [index, { type, name }] of this.selectors.entries()) {
      if (!isTypeName(reading.site, type.text)) {
        throw this.fault(type.at, `${excerpt(type.text)} is not a node type`);
      }
      if (this.indexOf({ selector: name, at: name.at }) < index) {
        throw this.fault(name.at, `two selectors are called ${excerpt(name.text)}; name one with AS`);
      }
    }
  }

  /** The place in a tuple of the selector meant. */
  indexOf({ selector, at }: OfSelector): number {
    if (!selector) {
      if (this.selectors.length === 1) return 0;
      throw this.fault(at, "in a join, say which selector this is of");
    }
    const index = this.selectors.findIndex(({ name }) => name.text === selector.text);
    if (index < 0) throw this.fault(selector.at, `no selector is called ${excerpt(selector.text)}`);
    return index;
  }

  fault(at: number, problem: string): Refused {
    return faultAt(this.statement.text, at, problem);
  }
}
