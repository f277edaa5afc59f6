import { UserRoundCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { SignUpResource } from "../../../client/index.ts";
import {
  attempt,
  Button,
  Empty,
  FormDialog,
  Paged,
  showDialog,
  Table,
  toast,
  usePages,
  When,
} from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { administer } from "../integration/administer.tsx";
import { SignUpModeField } from "./sign-up-mode.tsx";

export function SignUpsPage(): ReactNode {
  const pages = usePages(["sign-ups"], client.list<SignUpResource>("/sign-ups"));
  const empty = (
    <Empty icon={UserRoundCheck} title="Nobody is waiting">
      When sign-up is by approval, those who ask to join appear here.
    </Empty>
  );
  return (
    <>
      <SignUpModeField />
      <Paged pages={pages} empty={empty}>
        <Table
          label="Waiting for approval"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            "Waiting for approval": ({ login, displayName, email, since }) => (
              <>
                <strong>{displayName}</strong> {login !== displayName && `(${login})`}
                <div className="muted">{email ?? "No checked address"}</div>
                <When at={since} />
              </>
            ),
            Actions: (person) => (
              <div className="row">
                <Button aria-label={`Approve ${person.login}`} onPress={() => attempt(() => approve(person))}>
                  Approve
                </Button>
                <Button
                  look="quiet"
                  aria-label={`Decline ${person.login}`}
                  onPress={() => showDialog(<DeclineDialog person={person} />)}
                >
                  Decline…
                </Button>
              </div>
            ),
          }}
        />
      </Paged>
    </>
  );
}

async function approve({ id, displayName }: SignUpResource): Promise<void> {
  await administer("POST", `/sign-ups/${id}/approve`);
  toast({ text: `${displayName} can now sign in.` });
}

function DeclineDialog({ person: { id, login } }: { person: SignUpResource }): ReactNode {
  return (
    <FormDialog
      title={`Decline “${login}”?`}
      action="Decline"
      danger
      onSubmit={() => administer("POST", `/sign-ups/${id}/decline`)}
    >
      <p>Their account and address are erased, and they are not told. They can sign up again.</p>
    </FormDialog>
  );
}
