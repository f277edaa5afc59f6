import { Plus, UserRoundPlus, X } from "lucide-react";
import type { ReactNode } from "react";
import type { GroupResource } from "../../../client/index.ts";
import { send } from "../../actions/send.ts";
import {
  attempt,
  Button,
  Field,
  FormDialog,
  IconButton,
  Paged,
  ReasonField,
  showDialog,
  Table,
  usePages,
  type Values,
} from "../../kit/index.ts";
import { accountNamed, PrincipalField } from "../../security/principals.tsx";
import { BUILT_IN } from "../../security/who.tsx";
import { client } from "../../window/client.ts";

export function GroupsPage(): ReactNode {
  const pages = usePages(["groups"], client.list<GroupResource>("/groups"));
  return (
    <>
      <div className="row">
        <p className="grow muted">Delegate an area to a group, and all its members have that level.</p>
        <Button look="primary" icon={Plus} onPress={() => showDialog(<NewGroupDialog />)}>
          New group
        </Button>
      </div>
      <Paged pages={pages} empty={null}>
        <Table
          label="Groups"
          rows={pages.items}
          keyOf={({ name }) => name}
          columns={{
            Group: ({ name }) => name,
            Members: (group) => <Members group={group} />,
            Actions: ({ name, builtIn }) =>
              !builtIn && (
                <IconButton
                  icon={<UserRoundPlus />}
                  label={`Add a member to ${name}`}
                  onPress={() => showDialog(<AddMemberDialog group={name} />)}
                />
              ),
          }}
        />
      </Paged>
    </>
  );
}

function Members({ group: { name: group, builtIn, members } }: { group: GroupResource }): ReactNode {
  if (builtIn || members.length === 0) {
    return <span className="muted">{BUILT_IN[group] ?? "Nobody yet"}</span>;
  }
  return (
    <div className="row wrap">
      {members.map(({ id: account, displayName }) => (
        <span key={account} className="badge">
          {displayName}
          <IconButton
            icon={<X />}
            label={`Remove ${displayName} from ${group}`}
            onPress={() =>
              attempt(() =>
                send([{ type: "RemoveMember", group, account }], {
                  done: `Removed ${displayName} from ${group}.`,
                }),
              )
            }
          />
        </span>
      ))}
    </div>
  );
}

function NewGroupDialog(): ReactNode {
  return (
    <FormDialog
      title="New group"
      action="Create"
      onSubmit={({ name = "" }) => send([{ type: "CreateGroup", name }])}
    >
      <Field label="Name" name="name" required />
    </FormDialog>
  );
}

function AddMemberDialog({ group }: { group: string }): ReactNode {
  async function onSubmit({ who, reason }: Values): Promise<void> {
    await send([{ type: "AddMember", group, account: await accountNamed(who) }], { reason });
  }
  return (
    <FormDialog title={`Add a member to ${group}`} action="Add" onSubmit={onSubmit}>
      <PrincipalField label="Account" withGroups={false} />
      <ReasonField />
    </FormDialog>
  );
}
