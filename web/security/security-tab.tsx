import { useQuery } from "@tanstack/react-query";
import { Eye, EyeOff, Globe, KeyRound, UserRoundKey } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { NodeResource } from "../../client/index.ts";
import {
  Awaiting,
  Button,
  FormFault,
  LEVEL_MEANINGS,
  Notice,
  showDialog,
  useSubmission,
} from "../kit/index.ts";
import { client } from "../window/client.ts";
import { DelegateDialog } from "./delegate-dialog.tsx";
import { Grants } from "./grants.tsx";
import { accountNamed, PrincipalField } from "./principals.tsx";
import { useAccess } from "./queries.ts";
import { opensToGuests } from "./sharing.ts";
import { MakePrivateDialog, MakePublicDialog, OpenUpDialog } from "./sharing-dialogs.tsx";
import { TokenDialog } from "./token-dialog.tsx";

export function SecurityTab({ node, isManager }: { node: NodeResource; isManager: boolean }): ReactNode {
  return (
    <>
      {node.private && <Notice>This is private. From further up, only managers have access.</Notice>}
      {isManager ? (
        <>
          <WhoHasAccess node={node} />
          <hr />
          <CheckAccount node={node} />
        </>
      ) : (
        <>
          <RightsOf node={node} />
          <p className="muted">A manager of this area sees who else has access, and can change it.</p>
        </>
      )}
    </>
  );
}

function WhoHasAccess({ node }: { node: NodeResource }): ReactNode {
  const access = useAccess(node);
  if (!access.data) return <Awaiting query={access} />;
  const isPublic = access.data.grants.some(opensToGuests);
  return (
    <>
      <Grants label="Who has access" grants={access.data.grants} here={node.id} editable={node.token} />
      <div className="row wrap">
        <Button icon={UserRoundKey} onPress={() => showDialog(<DelegateDialog node={node} />)}>
          Delegate…
        </Button>
        {!isPublic && (
          <Button icon={Globe} onPress={() => showDialog(<MakePublicDialog node={node} />)}>
            Make public…
          </Button>
        )}
        {node.path !== "/" && (
          <>
            <Button
              icon={node.private ? Eye : EyeOff}
              onPress={() =>
                showDialog(node.private ? <OpenUpDialog node={node} /> : <MakePrivateDialog node={node} />)
              }
            >
              {node.private ? "Open up…" : "Make private…"}
            </Button>
            <Button icon={KeyRound} onPress={() => showDialog(<TokenDialog node={node} />)}>
              Token…
            </Button>
          </>
        )}
      </div>
    </>
  );
}

function CheckAccount({ node }: { node: NodeResource }): ReactNode {
  const [account, setAccount] = useState<string>();
  const { fault, onSubmit } = useSubmission(async ({ who }) => {
    setAccount(undefined);
    setAccount(await accountNamed(who));
  });
  return (
    <>
      <form className="inline-form" onSubmit={onSubmit}>
        <FormFault value={fault}>
          <PrincipalField label="What can this account do here?" withGroups={false} />
        </FormFault>
        <Button type="submit">Check</Button>
      </form>
      {account && <RightsOf node={node} account={account} />}
    </>
  );
}

function RightsOf({ node, account }: { node: NodeResource; account?: string }): ReactNode {
  const rights = useQuery({
    queryKey: ["rights", node.id, account],
    queryFn: () => client.rights(node.id, account),
  });
  if (!rights.data) return <Awaiting query={rights} />;
  const { level, because } = rights.data;
  const subject = account ? `${account} has` : "You have";
  if (!level) return <p role="status">{subject} no access, and cannot see that this exists.</p>;
  return (
    <>
      <p role="status">
        {subject} the level <strong>{level}</strong> here: {LEVEL_MEANINGS[level].toLowerCase()}.
      </p>
      <Grants label="Why" grants={because} here={node.id} />
    </>
  );
}
