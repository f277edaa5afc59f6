import { type Static, Type } from "typebox";
import { isAccountId } from "../../domain/accounts.ts";
import { type AccessContext, holds } from "../../domain/rights/access.ts";
import type { Gains } from "../../domain/rights/gains.ts";
import { LEVELS } from "../../domain/rights/levels.ts";
import { pathOf } from "../../domain/tree/locate.ts";
import { nullable, PersonResource } from "../resources.ts";
import { personOf } from "./reading.ts";

export const GainResource = Type.Object(
  {
    node: Type.String({ description: "For a copy, its source." }),
    kind: Type.String(),
    name: Type.String({ description: "Empty for a message and for the root." }),
    path: nullable(Type.String({ description: "Where it is before the change." })),
    account: Type.Optional(PersonResource),
    group: Type.Optional(Type.String()),
    level: Type.Enum([...LEVELS]),
  },
  {
    title: "Gain",
    description:
      "Somebody comes to see or read a node, and what is in it. Without `account` and `group` it stands for " +
      "people whom only a manager may know of, and `level` goes no higher than `observer`.",
  },
);
export type GainResource = Static<typeof GainResource>;

/** The members that a dry run's answer has if the change would let anybody in. */
export const ofGains = {
  gains: Type.Optional(Type.Array(GainResource, { description: "Of a dry run: the 200 widest at most." })),
  gainCount: Type.Optional(Type.Integer()),
};

export function presentGains(
  asker: AccessContext,
  gains: Gains | undefined,
): { gains?: GainResource[]; gainCount?: number } {
  if (!gains) return {};
  const shown = gains.listed.flatMap(({ node: id, principal, level }) => {
    const node = asker.site.nodes.get(id);
    // A job's answer may be asked for long after the rights that it was worked out under.
    if (!node || !holds(asker, "viewer", node)) return [];
    const who =
      principal &&
      (isAccountId(principal) ? { account: personOf(asker.site, principal) } : { group: principal });
    return { node: id, kind: node.kind, name: node.name, path: pathOf(asker, node), ...(who || {}), level };
  });
  return { gains: shown, gainCount: gains.count };
}
