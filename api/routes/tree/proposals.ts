import { Type } from "typebox";
import { findProposal } from "../../../commands/proposals/proposal-text.ts";
import { PROPOSAL_STATES } from "../../../domain/proposals/proposal.ts";
import { orThrow } from "../../../domain/refusal.ts";
import { listOf } from "../../../projections/resources.ts";
import { paged, pagingOf, route } from "../../http/route.ts";
import { listProposals, presentProposal } from "../../proposals/present-proposal.ts";
import { ProposalResource } from "../../proposals/resources.ts";

export const proposalRoutes = [
  route({
    method: "get",
    path: "/proposals",
    summary: "The caller's own proposals and those that they could review, newest first.",
    access: "member",
    query: {
      ...paged,
      state: Type.Optional(
        Type.Enum([...PROPOSAL_STATES], {
          description: "open takes in the approved and the scheduled ones.",
        }),
      ),
      held: Type.Optional(Type.Boolean({ description: "Only held posts, or none of them." })),
      own: Type.Optional(Type.Boolean({ description: "Only the caller's own, or none of them." })),
    },
    result: listOf(ProposalResource),
    handle: (call) => listProposals(call.desk, call.reading, pagingOf(call), call.query),
  }),
  route({
    method: "get",
    path: "/proposals/{id}",
    summary: "A proposal, with what it would change and what stands in its way.",
    access: "guest",
    result: ProposalResource,
    handle: ({ desk, reading, param }) =>
      presentProposal(desk, reading, orThrow(findProposal(reading, param("id")))),
  }),
];
