import { childAt } from "../../../domain/tree/locate.ts";
import { type Node, ROOT } from "../../../domain/tree/node.ts";
import { parsePath } from "../../../domain/tree/paths.ts";
import { lineage, nodesOf, parentOf } from "../../../domain/tree/walk.ts";
import { termOf } from "../content-index.ts";
import { comparandFor, compareScalars, equalityKey, scalarOf } from "../model/compare.ts";
import { candidates, type IndexLookup, indexLookupsFor, WIDEST_LOOKUP } from "./candidates.ts";
import { isDerived, queriedProperty } from "./operands.ts";
import type { Join, JoinCondition } from "./parser/syntax.ts";
import type { Scope, Tuple } from "./scope.ts";

/** Every condition comes down to this: two nodes belong together only if they share a key. */
interface Pairing {
  keysOfFirst(node: Node): string[];
  keysOfSecond(node: Node): string[];
  /** Where sharing a key is not yet proof. */
  confirms?(first: Node, second: Node): boolean;
}

/** Adds the selector at `index` to the rows so far, by a hash join. */
export function compileJoin(
  scope: Scope,
  { type, on }: Join,
  index: number,
): (left: readonly Tuple[]) => AsyncGenerator<Tuple> {
  const [first, second] = [scope.indexOf(on.first), scope.indexOf(on.second)];
  const earlier = Math.min(first, second);
  if (Math.max(first, second) !== index || earlier === index) {
    throw scope.fault(on.first.at, "ON must relate the joined selector to an earlier one");
  }
  const isFirst = first === index;
  const { keysOfFirst, keysOfSecond, confirms = () => true } = pairingOf(scope, on);
  const [keysOfJoined, keysOfEarlier] = isFirst ? [keysOfFirst, keysOfSecond] : [keysOfSecond, keysOfFirst];

  return async function* (left) {
    const leads = indexLookupsFor(scope, scope.statement.where, index);
    const known = [...new Set(left.flatMap((tuple) => tuple[earlier] ?? []))];
    if (type !== "right" && known.length <= WIDEST_LOOKUP) {
      leads.push(...leadsAcross(scope, on, isFirst, known));
    }

    const unmatched = new Set<Node>();
    const byKey = new Map<string, Node[]>();
    for await (const node of candidates(scope, index, leads)) {
      unmatched.add(node);
      for (const key of keysOfJoined(node)) if (!byKey.get(key)?.push(node)) byKey.set(key, [node]);
    }

    for (const tuple of left) {
      await scope.budget.pace();
      const node = tuple[earlier];
      let matches = 0;
      for (const other of new Set(node && keysOfEarlier(node).flatMap((key) => byKey.get(key) ?? []))) {
        await scope.budget.pace();
        if (!node || !(isFirst ? confirms(other, node) : confirms(node, other))) continue;
        scope.budget.countRow();
        unmatched.delete(other);
        matches += 1;
        yield [...tuple, other];
      }
      if (matches === 0 && type === "left") yield [...tuple, undefined];
    }
    if (type === "right") for (const node of unmatched) yield [...Array(index).fill(undefined), node];
  };
}

function pairingOf(scope: Scope, on: JoinCondition): Pairing {
  const { reading } = scope;
  const itself = (node: Node): string[] => [node.id];
  switch (on.kind) {
    case "same":
      return { keysOfFirst: itself, keysOfSecond: (node) => follow(scope, node, on.path ?? ".") };
    case "child":
      return { keysOfFirst: (node) => [node.parent ?? ""], keysOfSecond: itself };
    case "descendant":
      return {
        keysOfFirst: (node) => lineage(reading.site, node).slice(1).flatMap(itself),
        keysOfSecond: itself,
      };
    case "equal":
      return {
        keysOfFirst: (node) => textsOf(scope, node, on.first.property).map(equalityKey),
        keysOfSecond: (node) => textsOf(scope, node, on.second.property).map(equalityKey),
        confirms(first, second) {
          const { type = "String", values = [] } = queriedProperty(reading, first, on.first.property) ?? {};
          const others = textsOf(scope, second, on.second.property).flatMap(
            (text) => comparandFor(type, text) ?? [],
          );
          return values.some((text) => {
            scope.budget.checkTime();
            const value = scalarOf(type, text);
            return others.some((other) => compareScalars(value, other) === 0);
          });
        },
      };
  }
}

/** Where the partners of a few known nodes must be, which spares reading all of the joined type. */
function leadsAcross(
  scope: Scope,
  on: JoinCondition,
  isFirst: boolean,
  known: readonly Node[],
): IndexLookup[] {
  if (on.kind === "equal") {
    const [joined, other] = isFirst ? [on.first, on.second] : [on.second, on.first];
    const texts = [...new Set(known.flatMap((node) => textsOf(scope, node, other.property)))];
    const isUseful = texts.length <= WIDEST_LOOKUP && !isDerived(joined.property);
    return isUseful ? [{ terms: texts.map((text) => termOf(joined.property, text)) }] : [];
  }
  const relation = on.kind;
  if (isFirst && relation !== "same") return [{ places: known.map((anchor) => ({ relation, anchor })) }];
  if (!isFirst && on.path !== undefined) return [];
  const { keysOfFirst, keysOfSecond } = pairingOf(scope, on);
  const partners = nodesOf(scope.reading.site, known.flatMap(isFirst ? keysOfSecond : keysOfFirst));
  return [{ places: partners.map((anchor) => ({ relation: "same", anchor })) }];
}

function textsOf({ reading }: Scope, node: Node, name: string): readonly string[] {
  const property = queriedProperty(reading, node, name);
  return property && property.type !== "Binary" ? property.values : [];
}

/** The id of the node at a path from `start`, in which `.` and `..` mean what they always do. */
function follow({ reading }: Scope, start: Node, path: string): string[] {
  let node = path.startsWith("/") ? reading.site.nodes.get(ROOT) : start;
  for (const step of parsePath(path)) {
    if (!node) break;
    const name = "name" in step ? step.name : undefined;
    if (name === "..") node = parentOf(reading.site, node);
    else if (name !== ".") node = childAt(reading, node, step);
  }
  return node ? [node.id] : [];
}
