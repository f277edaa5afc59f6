import { Client, type NodeResource, SysopError } from "../../client/index.ts";

type At = { readonly at?: number | string };

const OF_NODE = /^\/nodes\/([^/]+)/;

/**
 * The server refuses the past of a node where the caller is no sysop, and records that as a denial.
 * The window cannot know beforehand where that is so, and therefore asks first in a way that is never refused.
 */
export class PastClient extends Client {
  override async node(node: string, { at }: At = {}): Promise<NodeResource> {
    // A comma would part a path in two.
    if (at === undefined || node.includes(",")) return super.node(node, { at });
    const { items } = await this.get<{ items: (NodeResource | null)[] }>("/nodes", { ids: node, at });
    if (items[0]) return items[0];
    const detail = "The past shows only what was there then, and only where you are a sysop.";
    throw new SysopError({ type: "about:blank", title: "Not Found", status: 404, code: "not-found", detail });
  }

  override async get<T>(...[path, query]: Parameters<Client["get"]>): Promise<T> {
    const [, node] = OF_NODE.exec(path) ?? [];
    const { at }: At = query ?? {};
    if (node && at !== undefined && !node.includes("%2C")) await this.node(decodeURIComponent(node), { at });
    return super.get(path, query);
  }

  override async content(...[node, options]: Parameters<Client["content"]>): Promise<Response> {
    if (options?.at !== undefined) await this.node(node, options);
    return super.content(node, options);
  }
}
