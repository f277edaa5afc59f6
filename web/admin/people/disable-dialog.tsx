import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { AccountResource, WaysBackIn } from "../../../client/index.ts";
import { send } from "../../actions/send.ts";
import { Awaiting, FormDialog, ReasonField, type Values } from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { WaysBackInFields, waysInWords } from "./ways-back-in.tsx";

/** Shows from a dry run how the person could still get in, and offers to end their keys and webhooks. */
export function DisableDialog({ account }: { account: AccountResource }): ReactNode {
  const command = { type: "DisableAccount", account: account.id } as const;
  const preview = useQuery({
    queryKey: ["ways back in", account.id],
    queryFn: async () =>
      waysInWords((await client.change(command, { dryRun: true })).results[0] as WaysBackIn),
    gcTime: 0,
  });
  const onSubmit = ({ reason, endKeys }: Values) =>
    send([{ ...command, endKeys: Boolean(endKeys) }], { reason });

  return (
    <FormDialog
      title={`Disable ${account.displayName}?`}
      action="Disable"
      danger
      isDisabled={preview.isPending}
      onSubmit={onSubmit}
    >
      <p>They are shut out at once. What they wrote stays, and you can enable the account again.</p>
      {preview.data ? <WaysBackInFields {...preview.data} /> : <Awaiting query={preview} />}
      <ReasonField />
    </FormDialog>
  );
}
