import { useQuery } from "@tanstack/react-query";
import { ChevronLeft, ChevronRight, ClockFading, GitCompareArrows } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { AuditEntry } from "../../../client/index.ts";
import { attempt, Button, IconButton, showDialog, timeOf, useStore } from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { head } from "../../window/live.ts";
import { currentUrl, nodeIn, setParams } from "../../window/location.ts";
import { asIso, asLocal } from "../moments.ts";
import { CompareDialog } from "./compare-dialog.tsx";

const SETTLE_MS = 80;

/** The last change up to a position or time that the caller may read. */
async function changeUpTo(to: number | string): Promise<AuditEntry | null> {
  const { items } = await client.audit({ to: String(to), posts: true }).page({ limit: 1 });
  return items[0] ?? null;
}

async function endOfChangeAfter(at: number): Promise<number | undefined> {
  const { items } = await client.get<{ items: { change: string }[] }>("/events", { after: at, limit: 1 });
  const [next] = items;
  return next && Math.max(at + 1, (await changeUpTo(next.change))?.position ?? 0);
}

/** Shown above every screen while the past is: says when it is, and moves through time. */
export function TimeBar({ at }: { at: number }): ReactNode {
  const last = useStore(head);
  const node = nodeIn(useStore(currentUrl));
  const [held, setHeld] = useState<number>();
  const { data: entry } = useQuery({
    queryKey: ["change up to", at],
    queryFn: () => changeUpTo(at),
    meta: { still: true },
    placeholderData: (previous) => previous,
  });
  useEffect(() => {
    if (held === undefined) return undefined;
    const settling = setTimeout(() => {
      setParams({ at: held });
      setHeld(undefined);
    }, SETTLE_MS);
    return () => clearTimeout(settling);
  }, [held]);

  const jump = (find: () => Promise<number | undefined>, otherwise: number): Promise<void> =>
    attempt(async () => setParams({ at: (await find()) ?? otherwise }));
  const earlier = async (): Promise<number | undefined> => {
    const shown = await changeUpTo(at);
    return shown ? (await changeUpTo(Number(shown.change) - 1))?.position : undefined;
  };

  return (
    <section className="time-bar" aria-label="Browse the past">
      <div className="row wrap">
        <ClockFading />
        <strong>
          The past<span className="roomy">, read-only</span>
        </strong>
        <span className="grow clip" role="status">
          {entry
            ? `${timeOf(entry.at)} · ${entry.actor.displayName}: ${entry.summary}`
            : "Before any change that you can read"}
        </span>
        {node && (
          <Button icon={GitCompareArrows} onPress={() => showDialog(<CompareDialog node={node} from={at} />)}>
            Compare…
          </Button>
        )}
        <Button look="primary" onPress={() => setParams({ at: undefined })}>
          Back to now
        </Button>
      </div>
      <div className="row">
        <IconButton
          icon={<ChevronLeft />}
          label="One change earlier"
          isDisabled={at <= 1}
          onPress={() => jump(earlier, at)}
        />
        <input
          type="range"
          className="grow"
          aria-label="Position in the log"
          min={1}
          max={last}
          value={held ?? at}
          onChange={({ target }) => setHeld(target.valueAsNumber)}
        />
        <IconButton
          icon={<ChevronRight />}
          label="One change later"
          isDisabled={at >= last}
          onPress={() => jump(() => endOfChangeAfter(at), last)}
        />
        <span className="small figures unbroken">
          {(held ?? at).toLocaleString()} of {last.toLocaleString()}
        </span>
        <input
          type="datetime-local"
          className="roomy"
          aria-label="Go to a time"
          ref={(input) => {
            if (input && input !== document.activeElement) input.value = asLocal(entry?.at);
          }}
          onChange={({ target }) => {
            const time = asIso(target.value, { endsPeriod: true });
            if (time) void jump(async () => (await changeUpTo(time))?.position, 1);
          }}
        />
      </div>
    </section>
  );
}
