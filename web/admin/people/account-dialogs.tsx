import type { ReactNode } from "react";
import type { AccountResource } from "../../../client/index.ts";
import { NewPasswordField } from "../../account/password-dialog.tsx";
import { send } from "../../actions/send.ts";
import { Field, FormDialog, ReasonField } from "../../kit/index.ts";
import { client } from "../../window/client.ts";

interface Props {
  readonly account: AccountResource;
}

export function NewAccountDialog(): ReactNode {
  return (
    <FormDialog
      title="New account"
      action="Create"
      onSubmit={({ login = "", password = "", displayName }) =>
        send([{ type: "CreateAccount", login, password, displayName }])
      }
    >
      <Field label="Login" name="login" required autoCapitalize="none" />
      <Field
        label="Display name"
        name="displayName"
        hint="What other members see. The login, if left empty."
      />
      <NewPasswordField label="Password" />
    </FormDialog>
  );
}

export function SetPasswordDialog({ account }: Props): ReactNode {
  return (
    <FormDialog
      title={`Set the password of ${account.displayName}`}
      action="Set password"
      onSubmit={({ password = "", reason }) =>
        send([{ type: "SetPassword", account: account.id, password }], { reason })
      }
    >
      <p>They are signed out everywhere.</p>
      <NewPasswordField label="New password" />
      <ReasonField />
    </FormDialog>
  );
}

export function RemoveFactorDialog({ account }: { account: AccountResource }): ReactNode {
  return (
    <FormDialog
      title={`Remove the second factor of ${account.displayName}?`}
      action="Remove"
      danger
      onSubmit={() => client.change({ type: "RemoveSecondFactor", account: account.id })}
    >
      <p>Their password alone will then let anybody in. Make sure that it is really they who have asked.</p>
    </FormDialog>
  );
}
