import type { ReactNode } from "react";
import type { AccountResource, KeyResource, WaysBackIn, WebhookResource } from "../../../client/index.ts";
import { counted, Field, Notice } from "../../kit/index.ts";
import { client } from "../../window/client.ts";

const PASSWORDS_NAMED = 10;

interface WaysInWords {
  readonly made: readonly string[];
  readonly passwords: string;
  readonly unrecorded: number;
}

/** How somebody who is shut out could still get in. It adds the field `endKeys` to the form around it. */
export function WaysBackInFields({ made, passwords, unrecorded }: WaysInWords): ReactNode {
  return (
    <>
      {made.length > 0 && (
        <>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
          <ul className="card plain-list short" aria-label="Keys and webhooks that they made" tabIndex={0}>
            {made.map((line, index) => (
              <li key={index}>{line}</li>
            ))}
          </ul>
          <Field
            type="checkbox"
            name="endKeys"
            label="End these keys and webhooks, which they made"
            hint="They may still hold them. Programs that use them stop, and this cannot be undone."
            defaultChecked
          />
        </>
      )}
      {passwords && (
        <Notice tone="warning">They chose the password of {passwords}. Set a new one for each.</Notice>
      )}
      {unrecorded > 0 && (
        <Notice>
          History does not say who made{" "}
          {counted(unrecorded, "older key or webhook", "older keys or webhooks")}. Check the pages for keys
          and webhooks.
        </Notice>
      )}
    </>
  );
}

export async function waysInWords({
  keys = [],
  webhooks = [],
  passwords = [],
  passwordCount = 0,
}: WaysBackIn): Promise<WaysInWords> {
  const [allKeys, allHooks, accounts] = await Promise.all([
    client.list<KeyResource>("/keys", { makers: true }).all(),
    client.list<WebhookResource>("/webhooks").all(),
    passwordCount > 0 ? client.list<AccountResource>("/accounts", { limit: 1000 }).all() : [],
  ]);
  const made = [
    ...allKeys
      .filter(({ id }) => keys.includes(id))
      .map(({ name, account }) => `The key “${name}”, with the rights of ${account.displayName}`),
    ...allHooks
      .filter(({ id }) => webhooks.includes(id))
      .map(
        ({ url, account }) =>
          `The webhook to ${new URL(url).host}, with the rights of ${account.displayName}`,
      ),
  ];
  const logins = passwords
    .slice(0, PASSWORDS_NAMED)
    .map((id) => accounts.find((one) => one.id === id)?.login ?? `account ${id}`);
  const more = passwordCount > logins.length ? [counted(passwordCount - logins.length, "other account")] : [];
  return {
    made,
    passwords: new Intl.ListFormat("en").format([...logins, ...more]),
    unrecorded: [...allKeys, ...allHooks].filter(({ madeBy }) => madeBy?.length === 0).length,
  };
}
