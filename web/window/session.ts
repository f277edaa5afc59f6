import type { Health, KindDescription, Me } from "../../client/index.ts";
import type { Values } from "../kit/index.ts";
import { closeDialogs, closeToasts, createStore, isRefusal, useStore } from "../kit/index.ts";
import { client, expectedAccount } from "./client.ts";
import { follow, queries, refresh } from "./live.ts";
import { go } from "./location.ts";
import { openDraft } from "./open-draft.ts";

interface Session {
  /** `null` for a guest. */
  readonly me: Me | null;
  readonly kinds: readonly KindDescription[];
}

const RETRY_MS = 2000;

/** Nothing, until the server has first answered. */
export const session = createStore<Session | undefined>(undefined);
export const startFailure = createStore<unknown>(undefined);

export function useMe(): Me | null {
  return useStore(session)?.me ?? null;
}

/** Finds out who is signed in, and follows the site as they see it. It tries until it has. */
export async function startSession(): Promise<void> {
  expectedAccount.set(undefined);
  try {
    const [{ position }, { items: kinds }, me] = await Promise.all([
      client.get<Health>("/health"),
      client.get<{ items: KindDescription[] }>("/kinds"),
      whoAmI(),
    ]);
    const before = session.get();
    if (before && before.me?.id !== me?.id) forget(before);
    expectedAccount.set(me?.id);
    session.set({ me, kinds });
    follow(position);
    if (before) refresh();
  } catch (error) {
    startFailure.set(error);
    setTimeout(startSession, RETRY_MS);
  }
}

async function whoAmI(): Promise<Me | null> {
  try {
    return await client.me();
  } catch (error) {
    if (isRefusal(error, "forbidden")) location.assign("/account/second-factor");
    if (!isRefusal(error, "unauthenticated")) throw error;
    // A cookie that has ended would spoil even a guest's requests.
    await client.logout();
    return null;
  }
}

/** Nothing that one person saw or typed is left for the next. */
function forget({ me }: Session): void {
  closeDialogs();
  closeToasts();
  queries.clear();
  openDraft.set(undefined);
  if (me) sessionStorage.clear();
}

export async function signIn({ login = "", password = "", code }: Values): Promise<void> {
  await client.login(login, password, code);
  await startSession();
}

export async function signOut(): Promise<void> {
  await client.logout();
  go("/");
  await startSession();
}
