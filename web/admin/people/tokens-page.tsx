import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Level, TokenResource } from "../../../client/index.ts";
import { send } from "../../actions/send.ts";
import {
  Button,
  Field,
  FormDialog,
  Paged,
  ReasonField,
  showDialog,
  usePages,
  type Values,
} from "../../kit/index.ts";
import { GrantFields } from "../../security/grant-fields.tsx";
import { Grants } from "../../security/grants.tsx";
import { principalNamed } from "../../security/principals.tsx";
import { client } from "../../window/client.ts";
import { nodeAddress } from "../../window/location.ts";

export function TokensPage(): ReactNode {
  const pages = usePages(["tokens"], client.list<TokenResource>("/tokens"), { limit: 30 });
  return (
    <>
      <div className="row">
        <p className="grow muted">A security token says who has which level on the nodes that carry it.</p>
        <Button look="primary" icon={Plus} onPress={() => showDialog(<NewTokenDialog />)}>
          New token
        </Button>
      </div>
      <Paged pages={pages} empty={null}>
        {pages.items.map((token) => (
          <Token key={token.id} token={token} />
        ))}
      </Paged>
    </>
  );
}

function Token({ token }: { token: TokenResource }): ReactNode {
  const { id, name, nodes, grants } = token;
  return (
    <section className="card stack" aria-label={`${name}, no. ${id}`}>
      <div className="row">
        <KeyRound className="muted" />
        <h2>{name}</h2>
        <span className="grow muted">no. {id}</span>
        <Button onPress={() => showDialog(<GrantDialog token={token} />)}>Grant…</Button>
      </div>
      <div className="row wrap muted">
        {nodes.length > 0 ? "On" : "It is on no node. Attach it on a node's Security tab."}
        {nodes.map((node) => (
          <a key={node.id} href={nodeAddress(node.id)}>
            {node.path === "/" ? "the whole site" : (node.path ?? node.id)}
          </a>
        ))}
      </div>
      {grants.length > 0 && <Grants label={`Rows of ${name}`} grants={grants} editable={id} />}
    </section>
  );
}

function NewTokenDialog(): ReactNode {
  return (
    <FormDialog
      title="New token"
      action="Create"
      onSubmit={({ name = "" }) => send([{ type: "CreateToken", name }])}
    >
      <Field label="Name" name="name" required />
    </FormDialog>
  );
}

function GrantDialog({ token }: { token: TokenResource }): ReactNode {
  async function onSubmit({ who, level, reason }: Values): Promise<void> {
    await send([{ type: "Grant", token: token.id, ...(await principalNamed(who)), level: level as Level }], {
      reason,
    });
  }
  return (
    <FormDialog title={`Grant a level on “${token.name}”`} action="Grant" onSubmit={onSubmit}>
      <GrantFields where="wherever this token is" />
      <ReasonField />
    </FormDialog>
  );
}
