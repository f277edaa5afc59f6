import { holds } from "../../../domain/rights/access.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { branchesOf, isAlive, nodesOf, subtree } from "../../../domain/tree/walk.ts";
import { contentIndex, type IndexRow, termOf } from "../content-index.ts";
import { CONTENT_KIND, MIXIN_TYPES, mayHoldContent, PRIMARY_TYPE, typeNamesOf } from "../model/properties.ts";
import { BASE } from "../model/standard-types.ts";
import { withSubtypes } from "../model/type-registry.ts";
import { nodeAt } from "./constraints.ts";
import { isDerived } from "./operands.ts";
import type { Constraint, Relation } from "./parser/syntax.ts";
import type { Scope } from "./scope.ts";

const RUN = 1000;
/** Beyond this many values or nodes, a lead is no short cut any more. */
export const WIDEST_LOOKUP = 200;

/** Where all the nodes that can match must be: under one of some index terms, or near some nodes. */
export type IndexLookup =
  | { readonly terms: readonly string[] }
  | { readonly places: readonly { readonly relation: Relation; readonly anchor: Node }[] };

/** What a constraint demands of one selector's node. Each lead alone covers every match. */
export function indexLookupsFor(
  scope: Scope,
  constraint: Constraint | undefined,
  index: number,
): IndexLookup[] {
  switch (constraint?.kind) {
    case "and":
      return constraint.parts.flatMap((part) => indexLookupsFor(scope, part, index));
    case "or":
      return eitherOf(constraint.parts.map((part) => indexLookupsFor(scope, part, index)));
    case "compare": {
      const { operand, operator, to } = constraint;
      const isIndexed = operator === "=" && operand.kind === "property" && !isDerived(operand.property);
      return isIndexed && scope.indexOf(operand) === index
        ? [{ terms: [termOf(operand.property, to.text)] }]
        : [];
    }
    case "path": {
      if (scope.indexOf(constraint) !== index) return [];
      const anchor = nodeAt(scope, constraint.path);
      return [{ places: anchor ? [{ relation: constraint.relation, anchor }] : [] }];
    }
    default:
      return [];
  }
}

/** Alternatives give a lead only if each of them has one of the same sort. */
function eitherOf(alternatives: readonly IndexLookup[][]): IndexLookup[] {
  if (alternatives.length > WIDEST_LOOKUP) return [];
  const terms = alternatives.map((leads) => leads.find((lead) => "terms" in lead)?.terms);
  const places = alternatives.map((leads) => leads.find((lead) => "places" in lead)?.places);
  return [
    ...(terms.every((some) => some !== undefined) ? [{ terms: terms.flat() }] : []),
    ...(places.every((some) => some !== undefined) ? [{ places: places.flat() }] : []),
  ];
}

/** The live nodes of a selector's type that the caller may open, as far as the leads leave any. */
export async function* candidates(
  scope: Scope,
  index: number,
  leads: readonly IndexLookup[],
): AsyncGenerator<Node> {
  const { reading, budget } = scope;
  const type = scope.selectors[index]?.type.text ?? BASE;
  const types = type === BASE ? undefined : withSubtypes(reading.site, type);
  const ofType = types?.flatMap((name) => [termOf(PRIMARY_TYPE, name), termOf(MIXIN_TYPES, name)]);

  for await (const node of gather(scope, leads, ofType)) {
    await budget.pace();
    if (node.kind !== CONTENT_KIND || !isAlive(reading.site, node)) continue;
    if (types && !typeNamesOf(node.properties).some((name) => types.includes(name))) continue;
    if (!holds(reading, "observer", node)) continue;
    budget.countRow();
    yield node;
  }
}

/** The index, if it names few nodes or nothing else helps; otherwise the tree, from the places given. */
async function* gather(
  scope: Scope,
  leads: readonly IndexLookup[],
  ofType?: readonly string[],
): AsyncGenerator<Node> {
  const terms = leads.flatMap((lead) => ("terms" in lead ? [lead.terms] : []));
  if (terms.some((some) => some.length === 0)) return;
  const words = terms.flatMap((some) => (some.length === 1 ? some.map((text) => ({ text })) : []));
  const anyWord = terms.find((some) => some.length > 1) ?? ofType;
  const places = leads
    .flatMap((lead) => ("places" in lead ? [lead.places] : []))
    .findLast((some) => !some.some(({ relation, anchor }) => relation === "descendant" && !anchor.parent));
  if (places?.every(({ relation }) => relation === "same")) return yield* around(scope, places);
  const query = { words: words.length > 0 ? words.slice(0, WIDEST_LOOKUP) : undefined, anyWord, limit: RUN };

  for (let above = 0; ; ) {
    const rows = await scope.reading.view(contentIndex.name, (stored) =>
      stored.find<IndexRow>("nodes", { ...query, above }),
    );
    if (places && rows.length === RUN) return yield* around(scope, places);
    yield* nodesOf(
      scope.reading.site,
      rows.map(({ id }) => id),
    );
    if (rows.length < RUN) return;
    above = rows.at(-1)?.key ?? 0;
  }
}

function* around(scope: Scope, places: Extract<IndexLookup, { places: unknown }>["places"]): Generator<Node> {
  const { site } = scope.reading;
  const seen = new Set<string>();
  for (const { relation, anchor } of places) {
    const below =
      relation === "child"
        ? branchesOf(site, anchor.id)
        : subtree(site, anchor, mayLeadToContent, branchesOf);
    for (const node of relation === "same" ? [anchor] : below) {
      if (seen.has(node.id)) continue;
      seen.add(node.id);
      yield node;
    }
  }
}

function mayLeadToContent(node: Node): boolean {
  return node.status === "live" && mayHoldContent(node);
}
