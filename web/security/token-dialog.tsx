import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import { Awaiting, Choice, FormDialog, ReasonField } from "../kit/index.ts";
import { inWords } from "../nodes/node-list.tsx";
import { useTokens } from "./queries.ts";

export function TokenDialog({ node }: { node: NodeResource }): ReactNode {
  const tokens = useTokens();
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
