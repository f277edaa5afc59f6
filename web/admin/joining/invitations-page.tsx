import { MailPlus, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { InvitationResource } from "../../../client/index.ts";
import {
  attempt,
  Button,
  Empty,
  Notice,
  Paged,
  showDialog,
  Table,
  timeOf,
  usePages,
} from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { administer } from "../integration/administer.tsx";
import { InviteDialog } from "./invite-dialog.tsx";
import { useSignUpMode } from "./sign-up-mode.tsx";

const ENDED = {
  used: "Used",
  expired: "Expired",
  revoked: "Revoked",
  void: "Its maker may no longer invite",
};

export function InvitationsPage(): ReactNode {
  const pages = usePages(["invitations"], client.list<InvitationResource>("/invitations"));
  const empty = (
    <Empty icon={MailPlus} title="No invitations">
      Make one, and send its link to somebody whom you want here.
    </Empty>
  );
  return (
    <>
      <div className="row">
        <p className="grow muted">An invitation is a link that lets somebody sign up without waiting.</p>
        <Button look="primary" icon={Plus} onPress={() => showDialog(<InviteDialog />)}>
          Invite
        </Button>
      </div>
      {useSignUpMode() === "closed" && (
        <Notice tone="warning">
          Sign-up is closed, so no invitation works. An administrator opens it under{" "}
          <a href="/admin/sign-ups">Sign-ups</a>.
        </Notice>
      )}
      <Paged pages={pages} empty={empty}>
        <Table
          label="Invitations"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            Invitation: ({ id, email, groups, madeBy, state, expires, used, uses }) => (
              <>
                <strong>{email ?? `Invitation ${id}`}</strong>
                <div>{state === "open" ? `Open until ${timeOf(expires)}` : ENDED[state]}</div>
                <div className="muted">
                  From {madeBy.displayName}
                  {groups.length > 0 && `, into ${groups.join(", ")}`}. {`${used} of ${uses} joined.`}
                </div>
              </>
            ),
            Actions: ({ id, state }) =>
              (state === "open" || state === "void") && (
                <Button
                  aria-label={`Revoke invitation ${id}`}
                  onPress={() => attempt(() => administer("DELETE", `/invitations/${id}`))}
                >
                  Revoke
                </Button>
              ),
          }}
        />
      </Paged>
    </>
  );
}
