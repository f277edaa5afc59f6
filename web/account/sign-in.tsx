import { type ReactNode, useEffect } from "react";
import { Button, Field, FormDialog, Notice, useSubmission } from "../kit/index.ts";
import { currentUrl, go } from "../window/location.ts";
import { signIn, useMe } from "../window/session.ts";

/** Stands in for whatever a guest may not see. Signing in stays at that address, or goes to `?then=`. */
export function SignInScreen(): ReactNode {
  const me = useMe();
  const { fault, isBusy, onSubmit } = useSubmission(signIn);
  useEffect(() => {
    document.title = "Sign in · Sysop Desk";
    if (me) go(currentUrl.get().searchParams.get("then") ?? "/", { replace: true });
  }, [me]);
  return (
    <form className="sign-in" onSubmit={onSubmit}>
      <img src="/favicon.svg" alt="" />
      <h1>Sign in to Sysop Desk</h1>
      <Credentials />
      {fault && <Notice tone="danger">{fault.message}</Notice>}
      <Button look="primary" type="submit" isPending={isBusy}>
        Sign in
      </Button>
      <p className="muted">
        <a href="/account/lost-password">Lost your password?</a> · <a href="/sign-up">No account yet?</a>
      </p>
    </form>
  );
}

/** For a sign-in that ends in the middle of work. */
export function SignInDialog(): ReactNode {
  const login = useMe()?.login ?? "";
  return (
    <FormDialog title="Sign in again" action="Sign in" onSubmit={signIn}>
      <Credentials login={login} />
    </FormDialog>
  );
}

function Credentials({ login }: { login?: string }): ReactNode {
  return (
    <>
      <Field
        label="Login"
        name="login"
        defaultValue={login}
        autoComplete="username"
        autoCapitalize="none"
        autoFocus
      />
      <Field label="Password" name="password" type="password" autoComplete="current-password" />
      <Field label="Code" name="code" autoComplete="one-time-code" hint="Only if you have a second factor." />
    </>
  );
}
