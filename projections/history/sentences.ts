import type { Telling } from "../../domain/events/telling.ts";
import { type DescriptorOf, nodeOf } from "../../domain/events.ts";
import { withoutDirectionControls } from "../../domain/plain-text.ts";
import { reaches } from "../../domain/rights/levels.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { withArticle } from "../../domain/wording.ts";
import { personOf } from "../reading/reading.ts";
import type { PastTree } from "./past-tree.ts";

const HIDDEN_PLACE = "a place that you cannot see";

/** An event in plain words, with the names that things had then. `tree` stands at the event. */
export async function sentenceOf(
  shown: ShownEvent,
  tree: PastTree,
  descriptorOf: DescriptorOf,
): Promise<string> {
  const { event } = shown.logged;
  return withoutDirectionControls(await descriptorOf(event).sentence(event, await tellingOf(shown, tree)));
}

async function tellingOf({ logged, data }: ShownEvent, tree: PastTree): Promise<Telling> {
  const { site, kinds, vault } = tree;
  const id = nodeOf(logged.event);
  const node = id ? await tree.load(id) : undefined;
  const login = (account: string): string | null => personOf(site, account).login;
  return {
    site,
    kinds,
    actor: logged.actor,
    shown: data,
    node: node?.parent === null ? "the root" : node?.name || withArticle(node?.kind ?? "node"),
    login,
    account: (account) => login(account) ?? `erased account ${account}`,
    place: (place) => placeName(tree, place),
    thread: (thread, subject) => threadName(tree, thread, subject),
    text: async (content) => (await vault.texts([content])).get(content),
  };
}

async function threadName(tree: PastTree, id: NodeId, given?: string): Promise<string> {
  const opener = await tree.load(id);
  const content =
    opener && reaches(tree.maskOn(opener), "observer") ? (given ?? opener.content?.subject?.id) : undefined;
  const subject = content && (await tree.vault.texts([content])).get(content);
  return subject ? `the thread "${subject}"` : "a thread";
}

async function placeName(tree: PastTree, id: NodeId | null): Promise<string> {
  const place = id ? await tree.load(id) : undefined;
  if (!place || !reaches(tree.maskOn(place), "viewer")) return HIDDEN_PLACE;
  return tree.pathOf(place) ?? (place.name || HIDDEN_PLACE);
}
