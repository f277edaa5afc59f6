import { LogIn, WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { SignInDialog } from "../account/sign-in.tsx";
import { attempt, Button, showDialog, useStore } from "../kit/index.ts";
import { connection } from "../window/live.ts";
import { signOut } from "../window/session.ts";

export function ConnectionBar(): ReactNode {
  const state = useStore(connection);
  return (
    <div role="status">
      {state === "lost" && (
        <div className="banner late">
          <WifiOff /> The connection is lost. Reconnecting…
        </div>
      )}
      {state === "signed-out" && (
        <div className="banner">
          <LogIn /> Your sign-in has ended. What you have typed is still here.
          <Button onPress={() => showDialog(<SignInDialog />)}>Sign in again</Button>
          <Button look="quiet" onPress={() => attempt(signOut)}>
            Leave
          </Button>
        </div>
      )}
    </div>
  );
}
