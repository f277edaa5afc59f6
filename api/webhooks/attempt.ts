import type { EventResource } from "../../projections/resources.ts";
import type { Desk } from "../desk.ts";
import { logHolds, shortHash } from "../feed/bookmarks.ts";
import type { Feed } from "../feed/feed.ts";
import { type Posting, postEvent } from "./post-event.ts";
import { afterFailure } from "./retry.ts";
import { rewindNotice } from "./rewind.ts";
import type { Webhook } from "./webhook.ts";

const DELIVERIES_KEPT = 50;

export interface Sender {
  readonly desk: Desk;
  readonly feed: Feed;
  readonly posting: Posting;
}

type Progress = Partial<Webhook>;

/** Sends a webhook's next item, worked out afresh under its owner's rights of this moment. */
export async function attempt(sender: Sender, hook: Webhook): Promise<Progress> {
  if (hook.rewound?.isTold === false) {
    const told = { rewound: { ...hook.rewound, isTold: true } };
    const notice = rewindNotice(hook, sender.desk.eventSource);
    return notice ? post(sender, hook, notice, "", told) : told;
  }

  const { account, under, types, after } = hook;
  const { delivery, end } = await sender.feed.next({ caller: { account }, under, types }, after);
  const sent = delivery?.position === after + 1 ? hook.sent : [];
  const nameOf = ({ type, subject }: EventResource): string => `${type} ${subject}`;
  const [event, ...rest] = delivery?.items.filter((item) => !sent.includes(nameOf(item))) ?? [];
  const { position, hash } = delivery ?? end;
  const done = { after: position, sent: [], seen: { position, hash } };
  if (!event) return position > after ? done : {};

  const cursor = rest.length > 0 ? { ...done, after: position - 1, sent: [...sent, nameOf(event)] } : done;
  // An event that was being retried when the site was upgraded keeps the id that it had.
  const isOfFormat1 = hook.v === undefined && !hook.seen;
  return post(sender, hook, event, isOfFormat1 ? "" : `_${shortHash(hash)}`, cursor);
}

/** A log that was put back without its vault does not say where it parted from the old one, so a person must. */
export async function pauseIfRewound(desk: Desk, { seen, after }: Webhook): Promise<Progress | undefined> {
  const isSound = await logHolds(desk, seen ?? { position: after, hash: "" });
  return isSound ? undefined : { paused: true, pausedBecause: "log-rewound" };
}

async function post(
  { posting }: Sender,
  hook: Webhook,
  event: EventResource,
  idEnding: string,
  onSuccess: Progress,
): Promise<Progress> {
  // The same on every retry, so that a receiver can drop repeats. A replay is meant to be taken anew, and
  // so is another event that has the same position after a restore: its hash ends the id.
  const id = `msg_${hook.id}_${hook.replays}_${event.id.replace(".", "_")}${idEnding}`;
  const delivery = await postEvent(hook, { id, event }, posting);
  const deliveries = [delivery, ...hook.deliveries].slice(0, DELIVERIES_KEPT);
  if (!delivery.ok) return { deliveries, ...afterFailure(hook.failures, delivery, Date.now()) };
  return { deliveries, failures: 0, retryAt: undefined, ...onSuccess };
}
