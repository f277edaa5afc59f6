import type { ReactNode } from "react";
import type { Command, NodeResource } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import { Awaiting, FormDialog, ReasonField } from "../kit/index.ts";
import { inWords } from "../nodes/node-list.tsx";
import { useDryRun } from "./dry-run.ts";
import { GainsTable } from "./gains.tsx";
import { Grants } from "./grants.tsx";
import { useAccess, useOwnToken } from "./queries.ts";
import { isForAll, toMakePrivate, toMakePublic } from "./sharing.ts";

type Props = { readonly node: NodeResource };

export function MakePublicDialog({ node }: Props): ReactNode {
  const { own, pending } = useOwnToken(node);
  return (
    <OpeningDialog
      title={`Make ${inWords([node])} public?`}
      action="Make public"
      done={`Made ${inWords([node])} public.`}
      commands={own && toMakePublic(node, own)}
    >
      <p>
        Guests will be able to read it, but not to write. {node.private && "It loses its private mark. "}
        Private areas inside it stay private.
      </p>
      {!own && <Awaiting query={pending} />}
    </OpeningDialog>
  );
}

export function OpenUpDialog({ node }: Props): ReactNode {
  return (
    <OpeningDialog
      title={`Open up ${inWords([node])}?`}
      action="Open up"
      commands={[{ type: "SetToken", node: node.id, token: node.token, private: false }]}
    >
      <p>It loses its private mark, so every level that was given further up holds here too.</p>
    </OpeningDialog>
  );
}

interface OpeningProps {
  readonly title: string;
  readonly action: string;
  readonly done?: string;
  readonly commands: readonly Command[] | undefined;
  readonly children: ReactNode;
}

function OpeningDialog({ commands, done, children, ...dialog }: OpeningProps): ReactNode {
  const dryRun = useDryRun(commands);
  const seen = dryRun.data;
  return (
    <FormDialog
      {...dialog}
      size="large"
      danger
      isDisabled={!seen}
      onSubmit={({ reason }) => send(commands ?? [], { reason, done, seen })}
    >
      {children}
      {seen ? <GainsTable {...seen} /> : commands && <Awaiting query={dryRun} />}
      {seen && !seen.gains && <p>Nobody gains access by this today.</p>}
      <ReasonField />
    </FormDialog>
  );
}

export function MakePrivateDialog({ node }: Props): ReactNode {
  const { own, pending } = useOwnToken(node);
  const cutOff = useAccess(node).data?.ifClosed;
  const losers = own && cutOff && [...own.grants.filter(isForAll), ...cutOff];
  return (
    <FormDialog
      title={`Make ${inWords([node])} private?`}
      action="Make private"
      size="large"
      isDisabled={!losers}
      onSubmit={({ reason }) =>
        send(own ? toMakePrivate(node, own) : [], { reason, done: `Made ${inWords([node])} private.` })
      }
    >
      <p>
        Only those who are named on it, and the managers above, keep their access. What was given on something
        inside it stays.
      </p>
      {!losers && <Awaiting query={pending} />}
      {losers?.length === 0 && <p>Nobody loses access by this today.</p>}
      {losers && losers.length > 0 && (
        <>
          <p>These levels stop holding here:</p>
          <Grants label="Who loses access" grants={losers} here={node.id} />
        </>
      )}
      <ReasonField />
    </FormDialog>
  );
}
