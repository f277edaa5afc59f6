import type { ReactNode } from "react";
import type { AccountResource } from "../../../api/client/index.ts";
import {
  Field,
  FieldError,
  FormDialog,
  Notice,
  ReasonField,
  type Values,
} from "../../../editors/kit/view/index.ts";
import { NewPasswordField } from "../../account/password-dialog.tsx";
import { send } from "../../actions/send.ts";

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

export function EraseDialog({ account }: Props): ReactNode {
  async function onSubmit({ login, reason }: Values): Promise<void> {
    if (login !== account.login) throw new FieldError("login", `Type ${account.login} to confirm.`);
    await send([{ type: "EraseAccount", account: account.id }], { reason });
  }

  return (
    <FormDialog title={`Erase ${account.displayName}?`} action="Erase for good" danger onSubmit={onSubmit}>
      <Notice tone="warning">
        <strong>This cannot be undone.</strong> Their login, name, messages and chat lines are erased, from
        the past as well. The history still shows that an erased account acted.
      </Notice>
      <Field label="Their login" name="login" hint={`Type ${account.login} to confirm.`} />
      <Field
        label="Reason"
        name="reason"
        maxLength={500}
        hint="It stays in the history, so leave their name out."
      />
    </FormDialog>
  );
}
