import type { QueryResult, QueryRow } from "../editors/content/query/results.ts";

// A builder of JCR-SQL2 statements. Whatever a program's values hold, they stay values.

export type { QueryResult, QueryRow };

export interface QueryOptions {
  readonly variables?: Readonly<Record<string, string | number | boolean>>;
  readonly limit?: number;
  readonly offset?: number;
}

type Value = string | number | bigint | boolean | Date;

/** A piece of a statement that the builder has made. */
export interface Clause {
  readonly sql: string;
}

function bracketed(name: string): string {
  if (name === "" || /[[\]]/.test(name)) throw new TypeError(`JCR-SQL2 cannot write the name "${name}".`);
  return `[${name}]`;
}

function literal(value: Value): string {
  if (value instanceof Date) return `CAST('${value.toISOString()}' AS DATE)`;
  if (typeof value === "number" && !Number.isFinite(value)) return `CAST('${value}' AS DOUBLE)`;
  if (["number", "bigint", "boolean"].includes(typeof value)) return String(value);
  return `'${String(value).replaceAll("'", "''")}'`;
}

export class Operand implements Clause {
  readonly sql: string;

  constructor(sql: string) {
    this.sql = sql;
  }

  /** With another property, `=` makes a join's condition. */
  is(operator: "=" | "<>" | "<" | "<=" | ">" | ">=", value: Value | Operand): Clause {
    if (!/^(=|<>|[<>]=?)$/.test(operator)) throw new TypeError(`"${operator}" is not a comparison.`);
    return { sql: `${this.sql} ${operator} ${value instanceof Operand ? value.sql : literal(value)}` };
  }

  /** `%` stands for any run of characters, and `_` for any one. */
  like(pattern: string): Clause {
    return { sql: `${this.sql} LIKE ${literal(pattern)}` };
  }

  exists(): Clause {
    return { sql: `${this.sql} IS NOT NULL` };
  }

  length(): Operand {
    return new Operand(`LENGTH(${this.sql})`);
  }

  lower(): Operand {
    return new Operand(`LOWER(${this.sql})`);
  }

  upper(): Operand {
    return new Operand(`UPPER(${this.sql})`);
  }

  as(column: string): Clause {
    return { sql: `${this.sql} AS ${bracketed(column)}` };
  }

  descending(): Clause {
    return { sql: `${this.sql} DESC` };
  }
}

/** The nodes of a type. A path test takes a path, or for a join's condition, another selector. */
export class Selector implements Clause {
  readonly sql: string;
  readonly #name: string;

  constructor(type: string, name = type) {
    this.#name = bracketed(name);
    this.sql = name === type ? this.#name : `${bracketed(type)} AS ${this.#name}`;
  }

  property(name: string): Operand {
    return new Operand(`${this.#name}.${bracketed(name)}`);
  }

  name(): Operand {
    return new Operand(`NAME(${this.#name})`);
  }

  contains(search: string, property?: string): Clause {
    const searched = property === undefined ? "*" : bracketed(property);
    return { sql: `CONTAINS(${this.#name}.${searched}, ${literal(search)})` };
  }

  isSameAs(other: string | Selector): Clause {
    return this.#related("ISSAMENODE", other);
  }

  isChildOf(other: string | Selector): Clause {
    return this.#related("ISCHILDNODE", other);
  }

  isUnder(other: string | Selector): Clause {
    return this.#related("ISDESCENDANTNODE", other);
  }

  #related(test: string, other: string | Selector): Clause {
    return { sql: `${test}(${this.#name}, ${other instanceof Selector ? other.#name : literal(other)})` };
  }
}

type Parts = Readonly<Record<"source" | "columns" | "where" | "order", readonly Clause[]>>;

/** Each method gives a new builder, so one can be the start of several. */
export class QueryBuilder {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  select(...columns: Clause[]): QueryBuilder {
    return this.#with("columns", columns);
  }

  join(selector: Selector, on: Clause, type: "inner" | "left" | "right" = "inner"): QueryBuilder {
    const words = { inner: "INNER", left: "LEFT OUTER", right: "RIGHT OUTER" }[type];
    return this.#with("source", [{ sql: `${words} JOIN ${selector.sql} ON ${on.sql}` }]);
  }

  /** All must hold, those of earlier calls too. */
  where(...conditions: Clause[]): QueryBuilder {
    return this.#with("where", conditions);
  }

  orderBy(...orderings: Clause[]): QueryBuilder {
    return this.#with("order", orderings);
  }

  toString(): string {
    const { source, columns, where, order } = this.#parts;
    return [
      `SELECT ${joined(columns, ", ") || "*"} FROM ${joined(source, " ")}`,
      where.length > 0 ? ` WHERE ${joined(where, " AND ")}` : "",
      order.length > 0 ? ` ORDER BY ${joined(order, ", ")}` : "",
    ].join("");
  }

  #with(part: keyof Parts, more: readonly Clause[]): QueryBuilder {
    return new QueryBuilder({ ...this.#parts, [part]: [...this.#parts[part], ...more] });
  }
}

function joined(clauses: readonly Clause[], separator: string): string {
  return clauses.map(({ sql }) => sql).join(separator);
}

export const sql2 = {
  nodes: (type: string, name?: string): Selector => new Selector(type, name),
  from: (selector: Selector): QueryBuilder =>
    new QueryBuilder({ source: [selector], columns: [], where: [], order: [] }),
  and: (...conditions: [Clause, ...Clause[]]): Clause => ({ sql: `(${joined(conditions, " AND ")})` }),
  or: (...conditions: [Clause, ...Clause[]]): Clause => ({ sql: `(${joined(conditions, " OR ")})` }),
  not: (condition: Clause): Clause => ({ sql: `NOT ${condition.sql}` }),
};
