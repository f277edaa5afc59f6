import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { isEditorEvent, isNodeEvent, isPost, nodeOf } from "../../domain/events.ts";
import { mentionedIn } from "../../domain/people/mentions.ts";
import { accountThatWrote } from "../../domain/people/whose-words.ts";
import { isOpener } from "../../domain/threads/thread.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { asNodeId } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import { followersOf } from "../catching-up/follows.ts";
import type { Desk } from "../desk.ts";
import type { Note } from "./inbox.ts";

/** A note for one member. The notifier adds when it happened. */
export type Addressed = Omit<Note, "id" | "position" | "at"> & { readonly to: AccountId };

/** Who is to hear of each post and chat line among some events. An imported message tells nobody. */
export async function postNotes(
  { replica: { site }, vault, rules }: Desk,
  events: readonly LoggedEvent[],
): Promise<Map<LoggedEvent, Addressed[]>> {
  const posts = events.filter(({ event }) => isPost(event) && textIn(event));
  const texts =
    posts.length > 0 ? await vault.texts(posts.flatMap(({ event }) => textIn(event) ?? [])) : undefined;
  const messages = nodesOf(
    site,
    posts.map(({ event }) => (isNodeEvent(event) ? event.node : "")),
  );
  const followers = await followersOf(vault.records, messages.map(followedIn));
  const notes = new Map<LoggedEvent, Addressed[]>();
  for (const logged of posts) {
    const { event, actor: by } = logged;
    const node = site.nodes.get(nodeOf(event) ?? "");
    if (!node) continue;
    const mentioned = mentionedIn(site, texts?.get(textIn(event) ?? "") ?? "").slice(
      0,
      rules.limits.mentionsPerPost,
    );
    const about = { node: node.id, by };
    const all: Addressed[] = [];
    if (isEditorEvent(event)) {
      all.push(
        ...mentioned.map(
          (to) => ({ ...about, to, type: "mention", line: Number(event.data.line), topic: node.id }) as const,
        ),
      );
    } else {
      const [answered] = nodesOf(site, [asNodeId(node.properties.replyTo) ?? ""]);
      const writer = answered && accountThatWrote(site, answered);
      if (writer) all.push({ ...about, to: writer, type: "reply" });
      all.push(...mentioned.map((to) => ({ ...about, to, type: "mention" }) as const));
      for (const to of followers.get(followedIn(node)) ?? [])
        all.push({ ...about, to, type: "followed", topic: threadOf(node) });
    }
    // Each hears once, for the first reason that holds.
    const told = new Set([by]);
    notes.set(
      logged,
      all.filter(({ to }) => !told.has(to) && told.add(to)),
    );
  }
  return notes;
}

/** What people follow to hear of a post. */
function followedIn(post: Node): NodeId {
  return isOpener(post) ? (post.parent as NodeId) : threadOf(post);
}

function textIn(event: SiteEvent): string | undefined {
  if (isEditorEvent(event)) return event.type === "LineSaid" ? event.content?.text?.id : undefined;
  return event.type === "NodeCreated" ? event.content?.body?.id : undefined;
}
