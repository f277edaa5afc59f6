import type { UseQueryResult } from "@tanstack/react-query";
import { useQuery } from "@tanstack/react-query";
import type { ProposalResource } from "../../client/index.ts";
import { editorCommand } from "../../client/index.ts";
import { toast, useStore } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { go, nodeAddress } from "../window/location.ts";
import { openDraft } from "../window/open-draft.ts";
import { askForDraft } from "./ask-for-draft.tsx";

export function useProposal(id: string | undefined): UseQueryResult<ProposalResource> {
  return useQuery({
    queryKey: ["proposal", id],
    queryFn: () => client.get<ProposalResource>(`/proposals/${id}`),
    enabled: id !== undefined,
  });
}

export function useOpenDraft(): ProposalResource | undefined {
  return useProposal(useStore(openDraft)).data;
}

export async function startDraft(): Promise<void> {
  openDraft.set(
    await askForDraft(
      client,
      "Go on working as usual. Every edit joins the draft, and the site stays as it is until you publish.",
    ),
  );
}

export function showWithDraft({ id, node }: ProposalResource): void {
  openDraft.set(id);
  go(node ? nodeAddress(node) : "/");
}

/** Gives the proposal other commands. Its conflicts stay, but for those named. */
export function revise(
  { id, revision }: ProposalResource,
  commands: ProposalResource["commands"],
  settles: string[] = [],
): Promise<unknown> {
  return client.change(
    editorCommand({ type: "ReviseProposal", proposal: id, commands, settles, expectedRevision: revision }),
  );
}

export function takeOut(proposal: ProposalResource, index: number): Promise<unknown> {
  return revise(proposal, proposal.commands.toSpliced(index, 1));
}

export async function takeOutLastEdit(id: string): Promise<void> {
  const proposal = await client.get<ProposalResource>(`/proposals/${id}`);
  if (proposal.commands.length > 0) await takeOut(proposal, proposal.commands.length - 1);
  toast({
    text:
      proposal.commands.length > 0
        ? `Taken out of the draft: ${proposal.summaries.at(-1)}`
        : "The draft is empty.",
  });
}
