import type { JsonObject } from "../../../../domain/json.ts";
import {
  closed,
  parseConstraint,
  parseOperand,
  parseProperty,
  parseStarred,
  RELATIONS,
} from "./parse-constraint.ts";
import type { Column, Join, JoinCondition, OfSelector, Ordering, Selector, Statement } from "./syntax.ts";
import { Tokens } from "./tokens.ts";

const LONGEST_STATEMENT = 20_000;
const MOST_JOINS = 15;
const MOST_COLUMNS = 500;
const MOST_ORDERINGS = 16;

/** Throws `Refused`, with the column, for anything that is not JCR-SQL2. */
export function parseStatement(text: string, variables: JsonObject = {}): Statement {
  const tokens = new Tokens(text);
  if (text.length > LONGEST_STATEMENT) {
    throw tokens.fault(LONGEST_STATEMENT, `a statement has at most ${LONGEST_STATEMENT} characters`);
  }
  const atMost = <T>(most: number, what: string, items: T[]): T[] => {
    if (items.length <= most) return items;
    throw tokens.fault(tokens.peek().at, `a statement has at most ${most} ${what}`);
  };

  tokens.expect("SELECT");
  const columns = tokens.take("*") ? "all" : atMost(MOST_COLUMNS, "columns", parseColumns(tokens));
  tokens.expect("FROM");
  const from = parseSelector(tokens);
  const joins = atMost(MOST_JOINS, "joins", parseJoins(tokens));
  const where = tokens.take("WHERE") ? parseConstraint(tokens, variables) : undefined;
  const orderBy = atMost(MOST_ORDERINGS, "orderings", parseOrderings(tokens));
  if (tokens.peek().kind !== "end") throw tokens.expected("the end of the statement");
  return { text, columns, from, joins, where, orderBy };
}

function parseColumns(tokens: Tokens): Column[] {
  return tokens.list(",", () => {
    const { at } = tokens.peek();
    const column = { ...parseStarred(tokens), at };
    const isRenamed = column.property !== undefined && tokens.take("AS");
    return isRenamed ? { ...column, alias: tokens.name("a name for the column").text } : column;
  });
}

function parseSelector(tokens: Tokens): Selector {
  const type = tokens.name("a node type, such as [nt:base]");
  return { type, name: tokens.take("AS") ? tokens.name("a name for the selector") : type };
}

function parseJoins(tokens: Tokens): Join[] {
  const joins: Join[] = [];
  for (;;) {
    const type = (["inner", "left", "right"] as const).find((word) => tokens.take(word.toUpperCase()));
    if (!type && !tokens.sees("JOIN")) return joins;
    if (type === "left" || type === "right") tokens.take("OUTER");
    tokens.expect("JOIN");
    const selector = parseSelector(tokens);
    tokens.expect("ON");
    joins.push({ type: type ?? "inner", selector, on: parseJoinCondition(tokens) });
  }
}

function parseJoinCondition(tokens: Tokens): JoinCondition {
  const kind = RELATIONS.find(([keyword]) => tokens.take(keyword, "("))?.[1];
  if (!kind) {
    const first = parseProperty(tokens);
    tokens.expect("=");
    return { kind: "equal", first, second: parseProperty(tokens) };
  }
  const side = (): OfSelector => ({ at: tokens.peek().at, selector: tokens.name("a selector") });
  const first = side();
  tokens.expect(",");
  const second = side();
  if (kind !== "same" || !tokens.take(",")) return closed(tokens, { kind, first, second });
  const path = tokens.peek().kind === "string" ? tokens.next() : tokens.name("a path");
  return closed(tokens, { kind, first, second, path: path.text });
}

function parseOrderings(tokens: Tokens): Ordering[] {
  if (!tokens.take("ORDER")) return [];
  tokens.expect("BY");
  return tokens.list(",", () => {
    const operand = parseOperand(tokens);
    return { operand, descending: !tokens.take("ASC") && tokens.take("DESC") };
  });
}
