import { KeySquare, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { KeyResource } from "../../../client/index.ts";
import {
  Button,
  Empty,
  Field,
  FormDialog,
  Paged,
  showDialog,
  Table,
  usePages,
  type Values,
  When,
} from "../../kit/index.ts";
import { accountNamed, PrincipalField } from "../../security/principals.tsx";
import { client } from "../../window/client.ts";
import { addressOf, go } from "../../window/location.ts";
import { administer, madeByInWords, showSecret } from "./administer.tsx";

export function KeysPage(): ReactNode {
  const pages = usePages(["keys"], client.list<KeyResource>("/keys", { makers: true }));
  const empty = (
    <Empty icon={KeySquare} title="No API keys">
      Make an account for the program, delegate to it what it needs, and then make it a key.
    </Empty>
  );
  return (
    <>
      <div className="row">
        <p className="grow muted">A key lets a program act with the rights of one account.</p>
        <Button look="primary" icon={Plus} onPress={() => showDialog(<NewKeyDialog />)}>
          New key
        </Button>
      </div>
      <Paged pages={pages} empty={empty}>
        <Table
          label="API keys"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            Name: ({ name }) => name,
            Account: ({ account }) => account.displayName,
            "Made by": ({ madeBy }) => madeByInWords(madeBy),
            Made: ({ createdAt }) => <When at={createdAt} />,
            Actions: (key) => (
              <div className="row">
                <Button
                  look="quiet"
                  aria-label={`Show changes made with ${key.name}`}
                  onPress={() => go(addressOf("/activity", { key: key.id, posts: "true" }))}
                >
                  Changes
                </Button>
                <Button
                  aria-label={`Revoke ${key.name}`}
                  onPress={() => showDialog(<RevokeDialog apiKey={key} />)}
                >
                  Revoke…
                </Button>
              </div>
            ),
          }}
        />
      </Paged>
    </>
  );
}

function NewKeyDialog(): ReactNode {
  async function onSubmit({ name, who }: Values): Promise<void> {
    const { key } = await administer<{ key: string }>("POST", "/keys", {
      name,
      account: await accountNamed(who),
    });
    showSecret("key", key, "The program sends it with every request, as a bearer token.");
  }
  return (
    <FormDialog title="New API key" action="Create" onSubmit={onSubmit}>
      <Field label="Name" name="name" hint="What it is for." required />
      <PrincipalField label="Account" withGroups={false} />
    </FormDialog>
  );
}

function RevokeDialog({ apiKey: { id, name } }: { apiKey: KeyResource }): ReactNode {
  return (
    <FormDialog
      title={`Revoke “${name}”?`}
      action="Revoke"
      danger
      onSubmit={() => administer("DELETE", `/keys/${id}`)}
    >
      <p>Whatever uses this key stops working at once. This cannot be undone, but you can make a new key.</p>
    </FormDialog>
  );
}
