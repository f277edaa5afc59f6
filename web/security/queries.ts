import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { AccessResource, NodeResource, TokenResource } from "../../client/index.ts";
import { client } from "../window/client.ts";
import type { OwnToken } from "./sharing.ts";

export function useAccess(node: NodeResource): UseQueryResult<AccessResource> {
  return useQuery({
    queryKey: ["access", node.id],
    queryFn: () => client.get<AccessResource>(`/nodes/${node.id}/access`),
  });
}

/** The tokens that the caller may handle. */
export function useTokens(): UseQueryResult<TokenResource[]> {
  return useQuery({ queryKey: ["all tokens"], queryFn: () => client.list<TokenResource>("/tokens").all() });
}

/** `pending` is the query to show while `own` is missing. */
export function useOwnToken(node: NodeResource): { own?: OwnToken; pending: UseQueryResult } {
  const [access, tokens] = [useAccess(node), useTokens()];
  if (!access.data || !tokens.data) return { pending: access.data ? tokens : access };
  // A manager of this node may handle its token unless it is also on a node of somebody else's.
  const isShared = node.token !== null && tokens.data.find(({ id }) => id === node.token)?.nodes.length !== 1;
  const grants = access.data.grants.filter(({ token }) => token === node.token);
  return { own: { grants, isShared }, pending: tokens };
}
