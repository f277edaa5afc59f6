import type { ReactNode } from "react";
import type { AccountResource } from "../../../client/index.ts";
import { send } from "../../actions/send.ts";
import { Field, FormDialog, MoreMenu, ReasonField, showDialog, Table, type Values } from "../../kit/index.ts";
import { accountNamed, PrincipalField } from "../../security/principals.tsx";
import { administer, showSecret } from "../integration/administer.tsx";
import { accountName } from "./account-name.tsx";
import { EraseDialog } from "./erase-dialog.tsx";

interface Props {
  readonly account: AccountResource;
}

/** The authors of imported messages. */
export function FormerMembersTable({ rows }: { readonly rows: readonly AccountResource[] }): ReactNode {
  return (
    <Table
      label="Former members"
      rows={rows}
      keyOf={({ id }) => id}
      columns={{
        Name: accountName,
        Address: ({ former }) => former?.address,
        Messages: ({ former }) => former?.messages.toLocaleString(),
        "Joined to": ({ former }) => former?.joinedTo?.login,
        Actions: (account) => account.status !== "erased" && <FormerMemberMenu account={account} />,
      }}
    />
  );
}

function FormerMemberMenu({ account }: Props): ReactNode {
  const part = { type: "JoinFormerMember", formerMember: account.id, account: null } as const;
  return (
    <MoreMenu
      label={`Actions for ${account.displayName}`}
      groups={[
        [
          account.former?.joinedTo
            ? { label: "Part from the account", run: () => send([part]) }
            : { label: "Join to an account…", run: () => showDialog(<JoinDialog account={account} />) },
          !account.former?.joinedTo && {
            label: "Invite to claim…",
            run: () => showDialog(<ClaimDialog account={account} />),
          },
        ],
        [{ label: "Erase…", danger: true, run: () => showDialog(<EraseDialog account={account} />) }],
      ]}
    />
  );
}

function JoinDialog({ account: { id, displayName } }: Props): ReactNode {
  return (
    <FormDialog
      title={`Join ${displayName} to an account`}
      action="Join"
      onSubmit={async ({ who, reason }) =>
        send([{ type: "JoinFormerMember", formerMember: id, account: await accountNamed(who) }], { reason })
      }
    >
      <p>The account may then edit and delete these messages, and erasing it erases them too.</p>
      <PrincipalField label="Account" withGroups={false} />
      <ReasonField />
    </FormDialog>
  );
}

function ClaimDialog({ account: { id, displayName, former } }: Props): ReactNode {
  async function onSubmit({ email }: Values): Promise<void> {
    const { url } = await administer<{ url: string }>("POST", "/invitations", { email, formerMember: id });
    const use = email ? `If the site has a mail server, it is on its way to ${email}.` : "Pass it on.";
    showSecret("invitation", url, `${use} Whoever signs up with it gets these messages.`);
  }
  return (
    <FormDialog
      title={`Invite ${displayName} to claim their messages`}
      action="Make the invitation"
      onSubmit={onSubmit}
    >
      <p>The account that is made with the link may edit and delete these messages.</p>
      <Field
        label="E-mail address"
        name="email"
        type="email"
        defaultValue={former?.address?.endsWith(".invalid") ? "" : (former?.address ?? "")}
        hint="Leave it empty to pass the link on yourself."
      />
    </FormDialog>
  );
}
