import { type JsonObject, own } from "../../../../domain/json.ts";
import { readProperty } from "../../model/properties.ts";
import { notOfType, parseValue, valueTypeNamed } from "../../model/values.ts";
import {
  type Constraint,
  type Literal,
  OPERATORS,
  type Operand,
  type PropertyValue,
  type Relation,
} from "./syntax.ts";
import type { Tokens } from "./tokens.ts";

const DEEPEST = 64;

export const RELATIONS: readonly (readonly [keyword: string, relation: Relation])[] = [
  ["ISSAMENODE", "same"],
  ["ISCHILDNODE", "child"],
  ["ISDESCENDANTNODE", "descendant"],
];

/** OR binds least, then AND, then NOT. */
export function parseConstraint(tokens: Tokens, variables: JsonObject, depth = 0): Constraint {
  const joined = (kind: "and" | "or", parts: Constraint[]): Constraint =>
    parts.length === 1 ? (parts[0] as Constraint) : { kind, parts };
  const all = (): Constraint =>
    joined(
      "and",
      tokens.list("AND", () => parseTest(tokens, variables, depth)),
    );
  return joined("or", tokens.list("OR", all));
}

function parseTest(tokens: Tokens, variables: JsonObject, depth: number): Constraint {
  checkDepth(tokens, depth);
  if (tokens.take("NOT")) return { kind: "not", of: parseTest(tokens, variables, depth + 1) };
  if (tokens.take("(")) return closed(tokens, parseConstraint(tokens, variables, depth + 1));
  if (tokens.take("CONTAINS", "(")) return closed(tokens, parseContains(tokens, variables));
  const relation = RELATIONS.find(([keyword]) => tokens.take(keyword, "("))?.[1];
  if (relation) return closed(tokens, parsePathTest(tokens, relation));

  const operand = parseOperand(tokens, depth);
  if (operand.kind === "property" && tokens.take("IS")) {
    const exists = tokens.take("NOT");
    tokens.expect("NULL");
    return exists ? { kind: "exists", of: operand } : { kind: "not", of: { kind: "exists", of: operand } };
  }
  if (tokens.take("LIKE")) return { kind: "like", operand, pattern: parseLiteral(tokens, variables) };
  if (tokens.take("NOT", "LIKE")) {
    return { kind: "not", of: { kind: "like", operand, pattern: parseLiteral(tokens, variables) } };
  }
  const operator = OPERATORS.find((symbol) => tokens.take(symbol));
  if (!operator) throw tokens.expected("a comparison, such as =, LIKE or IS NULL");
  return { kind: "compare", operand, operator, to: parseLiteral(tokens, variables) };
}

function parseContains(tokens: Tokens, variables: JsonObject): Constraint {
  const { at } = tokens.peek();
  const searched = parseStarred(tokens);
  tokens.expect(",");
  return { kind: "contains", ...searched, at, search: parseLiteral(tokens, variables) };
}

function parsePathTest(tokens: Tokens, relation: Relation): Constraint {
  const { at } = tokens.peek();
  const isPath = tokens.peek().kind === "string" || tokens.peek().text.startsWith("/");
  const selector = isPath ? undefined : tokens.name("a selector or a path");
  if (selector) tokens.expect(",");
  if (!tokens.peek().text.startsWith("/")) throw tokens.expected("a path that starts with /");
  return { kind: "path", relation, selector, at, path: tokens.next().text };
}

export function parseOperand(tokens: Tokens, depth = 0): Operand {
  checkDepth(tokens, depth);
  const { at } = tokens.peek();
  if (tokens.take("LENGTH", "(")) return closed(tokens, { kind: "length", of: parseProperty(tokens) });
  for (const kind of ["lower", "upper"] as const) {
    if (tokens.take(kind.toUpperCase(), "("))
      return closed(tokens, { kind, of: parseOperand(tokens, depth + 1) });
  }
  for (const kind of ["name", "localname", "score"] as const) {
    if (!tokens.take(kind.toUpperCase(), "(")) continue;
    return closed(tokens, { kind, at, selector: tokens.sees(")") ? undefined : tokens.name("a selector") });
  }
  return parseProperty(tokens);
}

export function parseProperty(tokens: Tokens): PropertyValue {
  const first = tokens.name("a property");
  const { at } = first;
  if (!tokens.take(".")) return { kind: "property", property: first.text, at };
  return { kind: "property", selector: first, property: tokens.name("a property").text, at };
}

/** A property, or `*` for all, with or without its selector. */
export function parseStarred(tokens: Tokens): Partial<Pick<PropertyValue, "selector" | "property">> {
  if (tokens.take("*")) return {};
  const first = tokens.name("a property or *");
  if (!tokens.take(".")) return { property: first.text };
  return { selector: first, property: tokens.take("*") ? undefined : tokens.name("a property or *").text };
}

function parseLiteral(tokens: Tokens, variables: JsonObject): Literal {
  if (!tokens.take("CAST", "(")) return parsePlainLiteral(tokens, variables);
  const { text, at } = parsePlainLiteral(tokens, variables);
  tokens.expect("AS");
  const type = valueTypeNamed(tokens.peek().text);
  if (!type) throw tokens.expected("a property type, such as DATE or LONG");
  tokens.next();
  const value = type === "Binary" ? text : parseValue(type, text);
  if (value === undefined) throw tokens.fault(at, `this value ${notOfType(type, text)}`);
  return closed(tokens, { text: value, at });
}

function parsePlainLiteral(tokens: Tokens, variables: JsonObject): Literal {
  const { kind, text, at } = tokens.peek();
  if (tokens.take("TRUE") || tokens.take("FALSE")) return { text: text.toLowerCase(), at };
  if (kind === "word" || kind === "symbol" || kind === "end") {
    throw tokens.expected("a value, such as 'text' or 5");
  }
  tokens.next();
  if (kind !== "variable") return { text, at };
  const bound = readProperty("", own(variables, text));
  if (!bound || bound.multiple) {
    throw tokens.fault(at, `the variable $${text} needs one value in "variables"`);
  }
  return { text: bound.values[0] ?? "", at };
}

export function closed<T>(tokens: Tokens, inside: T): T {
  tokens.expect(")");
  return inside;
}

function checkDepth(tokens: Tokens, depth: number): void {
  if (depth > DEEPEST) {
    throw tokens.fault(tokens.peek().at, `this is nested more than ${DEEPEST} levels deep`);
  }
}
