import type { JsonObject } from "../../domain/json.ts";
import { pastLimit } from "../../domain/limits.ts";
import { countLinks, holdListsAt, matchesLists } from "../../domain/moderation/screening.ts";
import { isNewMember } from "../../domain/people/joining.ts";
import { isBlank } from "../../domain/plain-text.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { nextNumber } from "../../domain/site.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { ContentRef, Node } from "../../domain/tree/node.ts";
import { ROOT } from "../../domain/tree/node.ts";
import type { Command, Context, Decision } from "../decision.ts";
import type { ContentInfo } from "../ports/vault.ts";
import { baseKey } from "../proposals/bases.ts";
import { checkRoomForProposal, keepProposalText } from "../proposals/proposal-text.ts";

const LONGEST_TITLE = 200;

/** Whether a member's words wait for a host. It refuses those of a new member's that have too many links. */
export function screenWords(
  context: Context,
  place: Node,
  text: string,
): "passes" | "listed" | "from-new-member" | Refusal {
  const { site, caller, limits } = context;
  if (context.isProposed) return "passes";
  const [isNew, lists] = [isNewMember(site, caller.account), holdListsAt(site, place)];
  if ((!isNew && !lists) || holds(context, "host", place)) return "passes";
  if (isNew && countLinks(text) > limits.newMemberLinks)
    return pastLimit(limits, "newMemberLinks", "This has too many links for a new member");
  if (lists && matchesLists(lists, text)) return "listed";
  return isNew && site.nodes.get(ROOT)?.properties.holdFirstPost !== false ? "from-new-member" : "passes";
}

interface Held {
  readonly title: string;
  /** It names its nodes by id. */
  readonly command: Command;
  readonly place: Node;
  readonly uploads?: readonly ContentRef[];
  readonly bases?: JsonObject;
}

/** A proposal in place of a command's own events. A host's approval publishes it. */
export function hold(context: Context, { title, command, place, uploads = [], bases = {} }: Held): Decision {
  const refusal = checkRoomForProposal(context);
  if (refusal) return refusal;
  const proposal = String(nextNumber(context.site, "proposal"));
  const text = keepProposalText(context, {
    title: isBlank(title) ? "A post" : title.slice(0, LONGEST_TITLE).toWellFormed(),
    commands: [command],
    bases,
  });
  const post = command.type === "PostMessage" || undefined;
  return {
    events: [
      {
        type: "Proposed",
        proposal,
        revision: 1,
        text,
        places: [place.id],
        sources: [],
        uploads,
        isHeld: true,
        post,
      },
    ],
    report: { held: true, proposal, revision: 1 },
  };
}

/** For a new text or subject of a post. Nothing, if it may go ahead. */
export function holdEdit(
  context: Context,
  post: Node,
  slot: "body" | "subject",
  text: string | ContentInfo,
): Decision | undefined {
  if (!isInConversation(post)) return undefined;
  if (typeof text !== "string") {
    const isScreened =
      !holds(context, "host", post) &&
      (isNewMember(context.site, context.caller.account) || holdListsAt(context.site, post));
    return isScreened
      ? invalid("content", 'Here a post\'s text must be given as "body", not as an upload.')
      : undefined;
  }
  const verdict = screenWords(context, post, text);
  if (verdict === "passes" || isRefusal(verdict)) return verdict === "passes" ? undefined : verdict;
  const command =
    slot === "body"
      ? { type: "SetContent", node: post.id, body: text }
      : { type: "RenameNode", node: post.id, name: text };
  const bases = { [baseKey({ node: post.id, field: slot })]: post.content?.[slot]?.id ?? null };
  return hold(context, { title: "An edit of a post", command, place: post, bases });
}

/** For checking a command that will be held: its content is not to be stored. */
export function keepingNothing(context: Context): Context {
  return { ...context, keep: () => ({ id: "", hash: "" }) };
}
