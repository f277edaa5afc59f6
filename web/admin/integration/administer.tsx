import type { ReactNode } from "react";
import { Copyable, Notice, Report, showDialog } from "../../../editors/kit/view/index.ts";
import { client } from "../../window/client.ts";
import { refresh } from "../../window/live.ts";

/** Keys and webhooks are not in the log, so no event tells the window that they have changed. */
export async function administer<T>(method: string, path: string, json?: unknown): Promise<T> {
  const answer = await client.request<T>(method, path, { json });
  refresh();
  return answer;
}

/** Shows a secret once the dialog that asked for it has closed. */
export function showSecret(label: string, secret: string, use: ReactNode): void {
  setTimeout(() =>
    showDialog(
      <Report title={`Your new ${label}`} size="large">
        <Notice tone="warning">Copy it now. It is not shown again.</Notice>
        <Copyable label={label} text={secret} />
        <p>{use}</p>
      </Report>,
    ),
  );
}
