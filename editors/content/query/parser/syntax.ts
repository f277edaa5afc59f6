import { Refused, refuse } from "../../../../domain/refusal.ts";

// A JCR-SQL2 statement, parsed. `at` is an offset in the statement, for refusals.

export interface Name {
  readonly text: string;
  readonly at: number;
}

/** Without a selector it is the query's only one; `at` is then where one would have to be named. */
export interface OfSelector {
  readonly selector?: Name;
  readonly at: number;
}

export interface PropertyValue extends OfSelector {
  readonly kind: "property";
  readonly property: string;
}

export type Operand =
  | PropertyValue
  | (OfSelector & { readonly kind: "name" | "localname" | "score" })
  | { readonly kind: "length"; readonly of: PropertyValue }
  | { readonly kind: "lower" | "upper"; readonly of: Operand };

/** It has no type of its own: it takes that of each value that it meets. */
export interface Literal {
  readonly text: string;
  readonly at: number;
}

export const OPERATORS = ["=", "<>", "<", "<=", ">", ">="] as const;
export type Operator = (typeof OPERATORS)[number];

export type Relation = "same" | "child" | "descendant";

export type Constraint =
  | { readonly kind: "and" | "or"; readonly parts: readonly Constraint[] }
  | { readonly kind: "not"; readonly of: Constraint }
  | { readonly kind: "compare"; readonly operand: Operand; readonly operator: Operator; readonly to: Literal }
  | { readonly kind: "like"; readonly operand: Operand; readonly pattern: Literal }
  | { readonly kind: "exists"; readonly of: PropertyValue }
  | (OfSelector & { readonly kind: "contains"; readonly property?: string; readonly search: Literal })
  | (OfSelector & { readonly kind: "path"; readonly relation: Relation; readonly path: string });

export interface Selector {
  readonly type: Name;
  readonly name: Name;
}

export type JoinCondition =
  | { readonly kind: "equal"; readonly first: PropertyValue; readonly second: PropertyValue }
  /** `first` is the same as `second` (or as the node at `path` from there), its child or its descendant. */
  | {
      readonly kind: Relation;
      readonly first: OfSelector;
      readonly second: OfSelector;
      readonly path?: string;
    };

export interface Join {
  readonly type: "inner" | "left" | "right";
  readonly selector: Selector;
  readonly on: JoinCondition;
}

/** Without a property it is `selector.*`. */
export interface Column extends OfSelector {
  readonly property?: string;
  readonly alias?: string;
}

export interface Ordering {
  readonly operand: Operand;
  readonly descending: boolean;
}

export interface Statement {
  readonly text: string;
  readonly columns: readonly Column[] | "all";
  readonly from: Selector;
  readonly joins: readonly Join[];
  readonly where?: Constraint;
  readonly orderBy: readonly Ordering[];
}

/** Lines and columns count from 1, in characters. */
export function faultAt(statement: string, at: number, problem: string): Refused {
  const lines = statement.slice(0, at).split("\n");
  const line = lines.length;
  const column = [...(lines.at(-1) ?? "")].length + 1;
  const place = statement.includes("\n") ? `line ${line}, column ${column}` : `column ${column}`;
  return new Refused(refuse("invalid", `At ${place}: ${problem}.`, { field: "statement", line, column }));
}
