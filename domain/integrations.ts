import type { AccountId } from "./accounts.ts";
import { type Authorship, actorOf } from "./change.ts";
import type { Site } from "./site.ts";

/** Who did something, and the id of the API key that they did it with, if any. */
export interface Maker {
  readonly account: AccountId;
  readonly key?: string;
}

/** An API key or a webhook, as the log knows it. Its secret and its address are in the vault's records. */
export interface Integration {
  readonly id: string;
  readonly kind: "key" | "webhook";
  /** Whose rights it has. */
  readonly account: AccountId;
  /** Who made it, and then each who gave it another address. Format 1 logged no making. */
  readonly makers: readonly Maker[];
  /** Vault content, oldest first: a key's name, or each host that a webhook has had. */
  readonly labels: readonly { readonly content: string; readonly writer: AccountId }[];
  readonly ended?: true;
}

export function makerOf(by: Authorship): Maker {
  const account = actorOf(by);
  return by.key === undefined ? { account } : { account, key: by.key };
}

export interface ChosenPassword extends Maker {
  /** The id of the password's hash, in the vault. */
  readonly credential: string;
}

/** Whoever chose the password of another account can sign in to it, for as long as it keeps that password. */
export function noteChosenPassword(site: Site, account: AccountId, credential: string, by: Maker): void {
  if (by.account !== account) site.chosenPasswords.set(by.account, account, { ...by, credential });
}

/** Whether the account, or the key that it acted with, can no longer be used. */
export function isShutOut(site: Site, { account, key }: Maker): boolean {
  const hasLostKey = key !== undefined && site.integrations.get(key)?.ended === true;
  return hasLostKey || site.accounts.get(account)?.status !== "active";
}

export function hasEnded(site: Site, { ended, account }: Integration): boolean {
  return ended === true || site.accounts.get(account)?.status === "erased";
}

/** Whether `maker` passes the test, or whoever made the key that they used does, and so on up. */
export function tracesTo(site: Site, maker: Maker, test: (maker: Maker) => boolean): boolean {
  let step: Maker | undefined = maker;
  while (step && !test(step)) {
    step = step.key === undefined ? undefined : site.integrations.get(step.key)?.makers[0];
  }
  return step !== undefined;
}

/** The keys and webhooks in force that go back to a maker who passes the test, also through ended keys. */
export function integrationsFrom(site: Site, test: (maker: Maker) => boolean): Integration[] {
  return site.integrations
    .values()
    .filter((one) => !hasEnded(site, one) && one.makers.some((maker) => tracesTo(site, maker, test)));
}
