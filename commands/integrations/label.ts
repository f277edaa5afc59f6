import type { AccountId } from "../../domain/accounts.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import type { Context } from "../decision.ts";

/** What history calls a key or a webhook. It can name a person, so the log has only a reference to it. */
export function keepLabel(context: Context, account: AccountId, label: string): ContentRef {
  return context.keep({ data: label, mediaType: "text/plain", author: account });
}

/** A webhook's path and query often hold a secret, so history has its host alone. */
export function webhookLabel(url: string): string {
  return new URL(url).host;
}
