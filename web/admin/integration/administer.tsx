import type { ReactNode } from "react";
import type { KeyResource } from "../../../client/index.ts";
import { makersInWords } from "../../../client/key-wording.ts";
import { Copyable, Notice, Report, showDialog } from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { refresh } from "../../window/live.ts";

/** A record is stored just after its event, and a pause has none, so the feed alone would leave the page stale. */
export async function administer<T>(method: string, path: string, json?: unknown): Promise<T> {
  const answer = await client.request<T>(method, path, { json });
  refresh();
  return answer;
}

export function madeByInWords(makers: KeyResource["madeBy"] = []): string {
  return makers.length > 0 ? makersInWords(makers, ({ displayName }) => displayName) : "Not recorded";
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
