import type { NodeId } from "../../domain/tree/node.ts";
import { type PostParts, partsOfPost } from "../../editors/bbs/render-post.ts";
import { markupOf } from "../../editors/rendering/html.ts";
import type { RenderContext } from "../../editors/rendering/renderer.ts";
import { withBodies } from "../../projections/boards/list-messages.ts";
import { nodesById } from "../../projections/catalog.ts";
import { ContentMemo } from "../../projections/reading/content-memo.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { sharingOf, type Visit } from "../visit.ts";

const posts = new ContentMemo<PostParts>(
  24 * 1024 * 1024,
  ({ attributes, byline, content }) => 2 * markupOf([attributes, byline, content]).length,
);

/**
 * Some posts of the thread that `page` stands for, which the reader may see. They look alike to all members who know
 * the thread by one path, so each is rendered once. Any event ends that, except a new post.
 */
export async function sharedPosts(
  visit: Visit,
  context: RenderContext,
  page: NodeResource,
  ids: readonly NodeId[],
): Promise<PostParts[]> {
  const { reading } = visit;
  const render = async (wanted: readonly NodeId[]): Promise<PostParts[]> => {
    const nodes = (await nodesById(reading, wanted)).filter((node) => node !== null);
    const messages = await withBodies(reading, nodes);
    return Promise.all(messages.map((message) => partsOfPost(message, context, page)));
  };
  const sharing = sharingOf(visit);
  if (!sharing) return render(ids);

  const start = `${sharing.lastEdit} ${reading.caller.account === null} ${page.id} ${page.path} `;
  const keys = ids.map((id) => start + id);
  const found = await posts.all(keys, async (unknown) => {
    const rendered = await render(unknown.map((key) => key.slice(start.length)));
    return new Map(rendered.map((parts) => [start + parts.id, parts]));
  });
  return keys.map((key) => found.get(key)).filter((parts) => parts !== undefined);
}
