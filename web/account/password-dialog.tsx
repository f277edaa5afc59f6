import type { ReactNode } from "react";
import type { Me } from "../../client/index.ts";
import { SysopError } from "../../client/index.ts";
import { Field, FieldError, FormDialog, toast, type Values } from "../kit/index.ts";
import { client, signInEnded } from "../window/client.ts";
import { signIn } from "../window/session.ts";

export function PasswordDialog({ me }: { me: Me }): ReactNode {
  async function onSubmit({ current = "", password = "", again }: Values): Promise<void> {
    if (again !== password) throw new FieldError("again", "The two passwords differ.");
    await client.change({ type: "SetPassword", account: me.id, current, password });
    // A new password ends every sign-in, this one too.
    try {
      await signIn({ login: me.login ?? "", password });
    } catch (error) {
      if (!(error instanceof SysopError) || error.problem.field !== "code") throw error;
      signInEnded.next();
      toast({ text: "Your password is changed. Sign in again with it and your second factor." });
      return;
    }
    toast({ text: "Your password is changed, and you are signed out everywhere else." });
  }

  return (
    <FormDialog title="Change your password" action="Change password" onSubmit={onSubmit}>
      <Field
        label="Current password"
        name="current"
        type="password"
        autoComplete="current-password"
        required
      />
      <NewPasswordField label="New password" />
      <Field label="New password again" name="again" type="password" autoComplete="new-password" required />
    </FormDialog>
  );
}

export function NewPasswordField({ label }: { label: string }): ReactNode {
  return (
    <Field
      label={label}
      name="password"
      type="password"
      autoComplete="new-password"
      hint="Ten characters or more."
      minLength={10}
      required
    />
  );
}
