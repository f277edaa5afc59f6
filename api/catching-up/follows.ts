import { KeyedMutex } from "../../commands/keyed-mutex.ts";
import type { Records } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { locate } from "../../domain/tree/locate.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { threadWith } from "../../projections/boards/list-messages.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import { updateOwned } from "../update-owned.ts";

/** The key is `<thread or board>/<account>`, so that the followers of one lie together. */
const FOLLOWS = "follows";
const VERSION = 1;
const AT_ONCE = 100;

const turns = new KeyedMutex();

/** The id under which a node is followed, if the caller may open it. Any message stands for its thread. */
export function followedAs(reading: Reading, name: string): NodeId | undefined {
  const thread = threadWith(reading, name);
  const board = thread ? undefined : locate(reading, name);
  return thread?.id ?? (board?.kind === "board" && holds(reading, "observer", board) ? board.id : undefined);
}

export async function isFollowing({ vault, caller }: Reading, id: NodeId): Promise<boolean> {
  return (
    caller.account !== null && (await vault.records.get(FOLLOWS, `${id}/${caller.account}`)) !== undefined
  );
}

export function startFollowing(desk: Desk, owner: AccountId, id: NodeId): Promise<Refusal | undefined> {
  const { limits } = desk.rules;
  return turns.take(owner, async () => {
    const followed = await followedBy(desk.vault.records, owner);
    if (followed.includes(id)) return undefined;
    if (followed.length >= limits.followsPerMember) {
      // What they can no longer open, they cannot unfollow either, so it gives way.
      const reading = desk.reading({ account: owner });
      const gone = followed.filter((other) => !followedAs(reading, other));
      if (gone.length === 0)
        return pastLimit(limits, "followsPerMember", "You follow too many threads and boards");
      await desk.vault.records.remove(
        FOLLOWS,
        gone.map((other) => `${other}/${owner}`),
      );
    }
    await updateOwned(desk, { shelf: FOLLOWS, key: `${id}/${owner}`, owner }, () => ({ v: VERSION }));
    return undefined;
  });
}

export function stopFollowing({ vault }: Desk, account: AccountId, id: NodeId): Promise<void> {
  return vault.records.remove(FOLLOWS, [`${id}/${account}`]);
}

export async function followedBy(records: Records, account: AccountId): Promise<NodeId[]> {
  const all = await records.ownedBy(account);
  return all.filter(({ shelf }) => shelf === FOLLOWS).map(({ key }) => key.slice(0, key.indexOf("/")));
}

/**
 * The followers of many threads and boards, of which most have none. So each read starts at one of them, and goes on
 * through the shelf for as far as it can, which often settles the others too.
 */
export async function followersOf(
  records: Records,
  ids: readonly NodeId[],
): Promise<Map<NodeId, AccountId[]>> {
  const followers = new Map(ids.map((id): [NodeId, AccountId[]] => [id, []]));
  const starts = Array.from(followers.keys(), (id) => `${id}/`).sort();
  let reached = "";
  for (const start of starts) {
    while (reached < `${start}~`) {
      const above = reached > start ? reached : start;
      const page = await records.list(FOLLOWS, { above, below: `${starts.at(-1)}~`, limit: AT_ONCE });
      for (const { key } of page) {
        const [id = "", account = ""] = key.split("/");
        followers.get(id)?.push(account);
      }
      if (page.length < AT_ONCE) return followers;
      reached = page.at(-1)?.key ?? "";
    }
  }
  return followers;
}

/** A thread's followers go on following it once it has been merged into another. */
export async function carryFollows(desk: Desk, from: NodeId, to: NodeId): Promise<void> {
  for (const owner of (await followersOf(desk.vault.records, [from])).get(from) ?? [])
    await startFollowing(desk, owner, to);
}
