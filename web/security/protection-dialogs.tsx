import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { AccessResource, NodeResource, TokenResource } from "../../api/client/index.ts";
import { Awaiting, Choice, FormDialog, ReasonField } from "../../editors/kit/view/index.ts";
import { send } from "../actions/send.ts";
import { inWords } from "../nodes/node-list.tsx";
import { client } from "../window/client.ts";
import { Grants } from "./grants.tsx";

export function useAccess(node: NodeResource): ReturnType<typeof useQuery<AccessResource>> {
  return useQuery({
    queryKey: ["access", node.id],
    queryFn: () => client.get<AccessResource>(`/nodes/${node.id}/access`),
  });
}

/** Makes a node private, or opens it up, once it has said whom that affects. */
export function PrivacyDialog({ node }: { node: NodeResource }): ReactNode {
  const access = useAccess(node);
  const opens = node.private;
  const affected = opens ? access.data?.ifOpened : access.data?.ifClosed;
  const command = { type: "SetToken", node: node.id, token: node.token, private: !opens } as const;
  return (
    <FormDialog
      title={opens ? `Open up ${inWords([node])}?` : `Make ${inWords([node])} private?`}
      action={opens ? "Open up" : "Make private"}
      size="large"
      danger={opens}
      isDisabled={!affected}
      onSubmit={({ reason }) => send([command], { reason })}
    >
      {!affected && <Awaiting query={access} />}
      {affected?.length === 0 && <p>Nobody {opens ? "gains" : "loses"} access by this today.</p>}
      {affected && affected.length > 0 && (
        <>
          <p>
            {opens
              ? "These gain access to it, and to all that has been written in it so far:"
              : "These lose the access that they have from further up:"}
          </p>
          <Grants label={opens ? "Who gains access" : "Who loses access"} grants={affected} here={node.id} />
        </>
      )}
      <ReasonField />
    </FormDialog>
  );
}

export function TokenDialog({ node }: { node: NodeResource }): ReactNode {
  const tokens = useQuery({
    queryKey: ["all tokens"],
    queryFn: () => client.list<TokenResource>("/tokens").all(),
  });
  return (
    <FormDialog
      title={`Security token of ${inWords([node])}`}
      action="Set token"
      isDisabled={!tokens.data}
      onSubmit={({ token, reason }) =>
        send([{ type: "SetToken", node: node.id, token: token ? Number(token) : null }], { reason })
      }
    >
      <p>A token is a list of who has which level. Put one on several nodes to give them the same people.</p>
      {tokens.data ? (
        <Choice label="Token" name="token" defaultValue={node.token ?? ""}>
          <option value="">None</option>
          {tokens.data.map(({ id, name }) => (
            <option key={id} value={id}>
              {name} (no. {id})
            </option>
          ))}
        </Choice>
      ) : (
        <Awaiting query={tokens} />
      )}
      <ReasonField />
    </FormDialog>
  );
}
