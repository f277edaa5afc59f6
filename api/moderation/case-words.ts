import type { Case, Ruling, Thing } from "../../domain/moderation/case.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { maySee } from "../../domain/rights/access.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { counted } from "../../domain/wording.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import { timeText } from "../../editors/rendering/times.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import type { CaseResource } from "./resources.ts";

export async function wordsOf({ vault }: Reading, id: string | undefined): Promise<string | null> {
  return id === undefined ? null : ((await vault.texts([id])).get(id) ?? null);
}

export function areaName(asker: AccessContext, id: NodeId): string {
  const area = asker.site.nodes.get(id);
  if (id === ROOT) return "the whole site";
  return area && maySee(asker, area) ? `“${subjectOf(area)}”` : "an area of the site";
}

export function rulingInWords(
  asker: AccessContext,
  { action, area, removed = [], rejected = [], until }: Ruling,
): string {
  const kind = removed[0]?.line === undefined ? asker.site.nodes.get(area) : undefined;
  switch (action) {
    case "dismiss":
      return "The case was dismissed.";
    case "cover":
      return "It was removed with the member's other posts.";
    case "remove":
      return `A ${kind ? (isInConversation(kind) ? "post" : kind.kind) : "chat line"} was removed.`;
    case "remove-all": {
      const count = removed.length + rejected.length;
      return `${counted(count, "post", "posts")} in ${areaName(asker, area)} ${count === 1 ? "was" : "were"} removed.`;
    }
    case "suspend":
      return `Writing in ${areaName(asker, area)} was suspended until ${until ? timeText(until) : "a host lifts that"}.`;
  }
}

export async function presentAppeal(reading: Reading, { appeal }: Case): Promise<CaseResource["appeal"]> {
  if (!appeal) return null;
  const { text, at, outcome } = appeal;
  return {
    text: await wordsOf(reading, text.id),
    at,
    granted: outcome?.granted ?? null,
    statement: await wordsOf(reading, outcome?.statement.id),
  };
}

/** Two rulings of one sitting mostly give the same reason, which is then told once. */
export async function statementOf(reading: Reading, { rulings }: Case): Promise<string | null> {
  const texts = await Promise.all(rulings.map(({ statement }) => wordsOf(reading, statement?.id)));
  return [...new Set(texts.filter((text) => text !== null))].join("\n\n") || null;
}

/** The id of the words that a post or a line has now. */
export async function presentTextId(
  { history, replica }: Desk,
  { node, line }: Thing,
): Promise<string | undefined> {
  return line === undefined
    ? replica.site.nodes.get(node)?.content?.body?.id
    : (await history.lineIn(node, line))?.text;
}
