import type { Static } from "typebox";
import { Type } from "typebox";
import { PROPOSAL_STATES } from "../../domain/proposals/proposal.ts";
import { AnyObject, nullable, PersonResource, Time } from "../../projections/resources.ts";

const OfField = {
  node: nullable(Type.String()),
  path: nullable(Type.String({ description: "Where the node would be; for one that goes, where it is." })),
  field: Type.String({
    description: "name, parent, order, status, kind, properties.NAME, a slot such as body, or event.",
  }),
};

export const ProposedDifference = Type.Object(
  { ...OfField, from: Type.Unknown(), to: Type.Unknown() },
  {
    title: "ProposedDifference",
    description: "A text is given whole, a file by its name, and a parent by its path.",
  },
);
export type ProposedDifference = Static<typeof ProposedDifference>;

export const ProposalConflict = Type.Object(
  {
    command: Type.Integer({ description: "Its index in the proposal." }),
    code: Type.String(),
    detail: Type.String(),
    key: Type.Optional(
      Type.String({ description: "For a field that has changed since: what ReviseProposal settles it by." }),
    ),
    node: Type.Optional(OfField.node),
    path: Type.Optional(OfField.path),
    field: Type.Optional(OfField.field),
    current: Type.Optional(Type.Unknown()),
    proposed: Type.Optional(Type.Unknown()),
  },
  { title: "ProposalConflict" },
);
export type ProposalConflict = Static<typeof ProposalConflict>;

export const ProposalResource = Type.Object(
  {
    id: Type.String(),
    title: Type.String(),
    revision: Type.Integer(),
    state: Type.Enum([...PROPOSAL_STATES]),
    author: PersonResource,
    updatedAt: Time,
    draft: Type.Boolean({ description: "Only its author knows of it so far." }),
    held: Type.Boolean({ description: "It is a post that waits for a host." }),
    needsApproval: Type.Boolean({
      description: "Whether it must be approved before the caller can publish it.",
    }),
    approvers: Type.Array(PersonResource),
    publishAt: nullable(Time),
    endedBy: nullable(PersonResource),
    comment: nullable(Type.String()),
    node: nullable(Type.String({ description: "A good place to begin its preview." })),
    commands: Type.Array(AnyObject),
    summaries: Type.Array(Type.String(), {
      description: "Each command in words, while it is not published.",
    }),
    conflicts: Type.Array(ProposalConflict),
    diff: Type.Array(ProposedDifference, {
      description: "Against the present. Once it is published, history has it.",
    }),
  },
  { title: "Proposal" },
);
export type ProposalResource = Static<typeof ProposalResource>;
