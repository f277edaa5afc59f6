import { WEBHOOKS } from "../../commands/ports/integration-records.ts";
import { everyRecord, type Records } from "../../commands/ports/vault.ts";
import type { Anchor } from "../../domain/change.ts";
import type { EventResource } from "../../projections/resources.ts";
import type { Webhook } from "./webhook.ts";

/** What a webhook's record needs so that its receiver is told that the log went back to a position. */
export function rewoundTo(hook: Webhook, position: number): Pick<Webhook, "rewound"> {
  const untold = hook.rewound?.isTold === false ? hook.rewound.position : position;
  return { rewound: { position: Math.min(position, untold), at: new Date().toISOString(), isTold: false } };
}

/** A backup of a live site copies the webhooks after the log, so a cursor can be ahead of what is restored. */
export async function rewindWebhooks(records: Records, head: Anchor): Promise<void> {
  for (const record of await everyRecord<Webhook>(records, WEBHOOKS)) {
    const hook = record.value;
    const cursor = hook.after >= head.position && { after: head.position, sent: [] };
    const value = { ...hook, ...cursor, ...rewoundTo(hook, head.position), seen: head, lease: undefined };
    await records.put({ ...record, value });
  }
}

/** Like any notice, it goes only to a webhook that takes all types or lists this one. */
export function rewindNotice({ rewound, types }: Webhook, source: string): EventResource | undefined {
  if (!rewound || (types && !types.includes("LogRewound"))) return undefined;
  const { position, at } = rewound;
  return {
    specversion: "1.0",
    // One backup can be restored twice, and the second notice is no repeat of the first.
    id: `${position}.${Date.parse(at)}`,
    source,
    type: "LogRewound",
    time: at,
    datacontenttype: "application/json",
    change: String(position),
    actor: "0",
    data: { code: "log-rewound", position },
  };
}
