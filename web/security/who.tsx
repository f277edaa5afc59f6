import { UserRound, UsersRound } from "lucide-react";
import type { ReactNode } from "react";
import type { GrantResource } from "../../client/index.ts";

export const BUILT_IN: Record<string, string> = {
  everyone: "Everyone, guests too",
  members: "All who are signed in",
};

/** A grant, or a gain, which may name nobody. */
type Named = Pick<GrantResource, "account" | "group">;

export function nameOfPrincipal({ account, group }: Named): string {
  return account?.displayName ?? group ?? "Other people";
}

export function Who({ grant }: { grant: Named }): ReactNode {
  const { account, group } = grant;
  const ofGroup = group === undefined ? "Only a manager may see who" : BUILT_IN[group];
  const aside = account ? account.login !== account.displayName && account.login : ofGroup;
  return (
    <div className="who">
      {account ? <UserRound /> : <UsersRound />}
      <div>
        {nameOfPrincipal(grant)} {aside && <div className="muted small">{aside}</div>}
      </div>
    </div>
  );
}
