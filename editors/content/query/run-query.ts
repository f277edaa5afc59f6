import type { JsonObject } from "../../../domain/json.ts";
import type { Limits } from "../../../domain/limits.ts";
import type { Reading } from "../../../projections/reading/reading.ts";
import { contentIndex } from "../content-index.ts";
import { compareScalars, type Scalar } from "../model/compare.ts";
import { Budget } from "./budget.ts";
import { candidates, indexLookupsFor } from "./candidates.ts";
import { compileConstraint } from "./constraints.ts";
import { compileJoin } from "./joins.ts";
import { compileOperand } from "./operands.ts";
import { parseStatement } from "./parser/parse.ts";
import { columnsOf, presentRow, type QueryResult, type QueryRow } from "./results.ts";
import { Scope, type Tuple } from "./scope.ts";

export interface QueryRequest {
  readonly statement: string;
  readonly variables?: JsonObject;
  readonly limit: number;
  readonly offset?: number;
}

/** Answers a JCR-SQL2 statement from the content nodes that the caller may open. It may throw `Refused`. */
export async function runQuery(
  reading: Reading,
  limits: Limits,
  request: QueryRequest,
): Promise<QueryResult> {
  const { limit, offset = 0 } = request;
  const statement = parseStatement(request.statement, request.variables);
  // The wait for the index is not the query's doing, so the clock starts after it.
  await reading.view(contentIndex.name, async () => undefined);
  const scope = new Scope(reading, new Budget(limits), statement);
  const columns = columnsOf(scope);
  const found = await matches(scope, offset + limit + 1);

  const rows: QueryRow[] = [];
  for (const tuple of found.slice(offset, offset + limit)) {
    await scope.budget.pace();
    rows.push(presentRow(scope, columns, tuple));
  }
  return {
    columns: [...columns.keys()],
    selectors: scope.selectors.map(({ name }) => name.text),
    rows,
    more: found.length > offset + limit,
  };
}

/** In their order. Without ORDER BY, it stops once it has `enough`. */
async function matches(scope: Scope, enough: number): Promise<Tuple[]> {
  const { where, orderBy } = scope.statement;
  const passes = where ? compileConstraint(scope, where) : () => true;
  const sortKeys = orderBy.map(({ operand }) => compileOperand(scope, operand));

  const found: { tuple: Tuple; keys: (Scalar | undefined)[] }[] = [];
  for await (const tuple of tuples(scope)) {
    if (!passes(tuple)) continue;
    found.push({ tuple, keys: sortKeys.map((valuesOf) => valuesOf(tuple)[0]) });
    if (orderBy.length === 0 && found.length >= enough) break;
  }
  found.sort((a, b) => {
    scope.budget.checkTime();
    for (const [index, { descending }] of orderBy.entries()) {
      const order = compareKeys(a.keys[index], b.keys[index]);
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  });
  return found.map(({ tuple }) => tuple);
}

async function* tuples(scope: Scope): AsyncGenerator<Tuple> {
  const joins = scope.statement.joins.map((join, index) => compileJoin(scope, join, index + 1));
  let rows = firstSelector(scope);
  for (const join of joins) {
    const left: Tuple[] = [];
    for await (const tuple of rows) left.push(tuple);
    rows = join(left);
  }
  yield* rows;
}

async function* firstSelector(scope: Scope): AsyncGenerator<Tuple> {
  for await (const node of candidates(scope, 0, indexLookupsFor(scope, scope.statement.where, 0)))
    yield [node];
}

/** A missing value comes before any other. */
function compareKeys(a: Scalar | undefined, b: Scalar | undefined): number {
  return a && b ? compareScalars(a, b) : Number(a !== undefined) - Number(b !== undefined);
}
