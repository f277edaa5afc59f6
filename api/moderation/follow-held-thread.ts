import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { isOpener } from "../../domain/threads/thread.ts";
import { startFollowing } from "../catching-up/follows.ts";
import type { Desk } from "../desk.ts";

/** Members follow the threads that they start. One that was held exists only from its approval, when they are not there. */
export async function followHeldThread(desk: Desk, published: SiteEvent): Promise<void> {
  const { site } = desk.replica;
  const proposal = site.proposals.get(proposalOf(published) ?? "");
  const made = proposal?.isHeld && proposal.ending?.made;
  const post = made ? site.nodes.get(made) : undefined;
  if (proposal && post && isOpener(post)) await startFollowing(desk, proposal.author, post.id);
}
