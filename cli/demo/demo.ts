import { startFollowing } from "../../api/catching-up/follows.ts";
import type { Desk } from "../../api/desk.ts";
import { randomPassword } from "../../commands/accounts/passwords.ts";
import { FOUNDER } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import type { DemoThread } from "./conversations.ts";
import { CHATTER, THREADS } from "./conversations.ts";
import type { DemoChange } from "./network.ts";
import { NETWORK, ROLES } from "./network.ts";
import { withPictures } from "./pictures.ts";

export interface DemoSignIn {
  readonly login: string;
  readonly password: string;
  readonly role: string;
}

/** Fills a new site through ordinary commands, each under the rights of the account that sends it. */
export async function fillWithDemo(desk: Desk): Promise<DemoSignIn[]> {
  const { changes } = desk;
  const signIns = ROLES.map((account) => ({ ...account, password: randomPassword() }));
  const accounts = signIns.map(({ login, password, displayName }) => ({
    type: "CreateAccount",
    login,
    password,
    displayName,
  }));
  orThrow(
    await changes.submit({
      caller: { account: FOUNDER },
      commands: accounts,
      reason: "Accounts for the demo",
    }),
  );
  for (const change of NETWORK) await send(desk, change);
  for (const thread of THREADS) await post(desk, thread);
  for (const change of CHATTER) await send(desk, change);
  return signIns.map(({ login, password, role }) => ({ login, password, role }));
}

/** Gives the id of what the first command made. */
async function send(desk: Desk, { by, reason, commands }: DemoChange): Promise<string> {
  const account = desk.replica.site.logins.get(by) ?? "";
  const outcome = orThrow(
    await desk.changes.submit({
      caller: { account },
      reason,
      commands: await withPictures(desk, account, commands),
    }),
  );
  return "results" in outcome ? String(outcome.results[0]?.id) : "";
}

async function post(desk: Desk, { board, subject, isPinned, posts }: DemoThread): Promise<void> {
  let replyTo: string | undefined;
  for (const { by, ...text } of posts) {
    const message = {
      type: "PostMessage",
      ref: "post",
      board,
      subject: replyTo ? `Re: ${subject}` : subject,
      format: "markdown",
      replyTo,
      ...text,
    };
    const pin =
      isPinned && !replyTo ? [{ type: "SetProperties", node: "$post", properties: { pinned: true } }] : [];
    const id = await send(desk, { by, commands: [message, ...pin] });
    if (!replyTo) await startFollowing(desk, desk.replica.site.logins.get(by) ?? "", id);
    replyTo = id;
  }
}
