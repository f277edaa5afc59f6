import { Plus, UserRoundSearch } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { AccountResource } from "../../../client/index.ts";
import { send } from "../../actions/send.ts";
import {
  attempt,
  Button,
  capital,
  Empty,
  MoreMenu,
  Paged,
  Segments,
  showDialog,
  Table,
  usePages,
} from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { addressOf, go } from "../../window/location.ts";
import { useMe } from "../../window/session.ts";
import { administer, showSecret } from "../integration/administer.tsx";
import { NewAccountDialog, RemoveFactorDialog, SetPasswordDialog } from "./account-dialogs.tsx";
import { accountName } from "./account-name.tsx";
import { DisableDialog } from "./disable-dialog.tsx";
import { EraseDialog } from "./erase-dialog.tsx";
import { FormerMembersTable } from "./former-members.tsx";

const LISTS = { accounts: "Accounts", former: "Former members" };

export function AccountsPage(): ReactNode {
  const [q, setQ] = useState("");
  const [shown, setShown] = useState<keyof typeof LISTS>("accounts");
  const former = shown === "former";
  const pages = usePages(["accounts", q, former], client.list<AccountResource>("/accounts", { q, former }), {
    keepsOld: true,
  });
  return (
    <>
      <div className="row">
        <input
          aria-label="Find an account"
          placeholder="Find an account"
          value={q}
          onChange={({ target }) => setQ(target.value)}
        />
        <Segments<typeof shown> label="Show" options={LISTS} value={shown} onChange={setShown} />
        <span className="grow" />
        <Button look="primary" icon={Plus} onPress={() => showDialog(<NewAccountDialog />)}>
          New account
        </Button>
      </div>
      <Paged
        pages={pages}
        empty={
          <Empty icon={UserRoundSearch} title={former ? "No former member matches" : "No account matches"}>
            {former
              ? "The authors of imported messages are listed here."
              : "Try another part of the login or the name."}
          </Empty>
        }
      >
        {former ? <FormerMembersTable rows={pages.items} /> : <AccountsTable rows={pages.items} />}
      </Paged>
    </>
  );
}

function AccountsTable({ rows }: { rows: readonly AccountResource[] }): ReactNode {
  return (
    <Table
      label="Accounts"
      rows={rows}
      keyOf={({ id }) => id}
      columns={{
        Name: accountName,
        Login: ({ login }) => login,
        Groups: ({ groups }) => groups.join(", "),
        Status: ({ status }) => (
          <span className={status === "active" ? "badge good" : "badge"}>{capital(status)}</span>
        ),
        Actions: (account) => <AccountMenu account={account} />,
      }}
    />
  );
}

async function showResetLink({ id, displayName }: AccountResource): Promise<void> {
  const { url } = await administer<{ url: string }>("POST", `/accounts/${id}/reset-link`);
  showSecret(
    "reset link",
    url,
    `Pass it on to ${displayName}. It sets their password once, and soon expires.`,
  );
}

function AccountMenu({ account }: { account: AccountResource }): ReactNode {
  const { id, status, displayName } = account;
  const isOther = useMe()?.id !== id && status !== "erased";
  const activity = {
    label: "Show activity",
    run: () => go(addressOf("/activity", { actor: account.login ?? id })),
  };
  return (
    <MoreMenu
      label={`Actions for ${displayName}`}
      groups={[
        [
          activity,
          isOther && {
            label: "Set password…",
            run: () => showDialog(<SetPasswordDialog account={account} />),
          },
          account.hasSecondFactor && {
            label: "Remove second factor…",
            run: () => showDialog(<RemoveFactorDialog account={account} />),
          },
          isOther &&
            status === "active" && {
              label: "Make a reset link",
              run: () => attempt(() => showResetLink(account)),
            },
        ],
        [
          isOther &&
            status === "active" && {
              label: "Disable…",
              run: () => showDialog(<DisableDialog account={account} />),
            },
          status === "disabled" && {
            label: "Enable",
            run: () => send([{ type: "EnableAccount", account: id }]),
          },
          isOther && {
            label: "Erase…",
            danger: true,
            run: () => showDialog(<EraseDialog account={account} />),
          },
        ],
      ]}
    />
  );
}
