import { ChevronRight, ClockFading, History, Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { AuditEntry, AuditFilters } from "../../../client/index.ts";
import { keyUseInWords } from "../../../client/key-wording.ts";
import {
  Avatar,
  closeDialogs,
  Empty,
  type Entry,
  Facts,
  MoreMenu,
  Paged,
  showDialog,
  usePages,
  When,
} from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { go, nodeAddress } from "../../window/location.ts";
import { UndoAccountDialog } from "../undo/undo-account-dialog.tsx";
import { UndoDialog } from "../undo/undo-dialog.tsx";
import { Differences } from "./differences.tsx";

const IRREVERSIBLE = /^(NodePurged|AccountErased|ApiKeyRevoked|WebhookRemoved)$/;

interface Props {
  readonly filters: AuditFilters;
  /** More entries for a change's menu. */
  actionsFor?(entry: AuditEntry): (Entry | false)[];
}

/** Changes in plain words, newest first. Each opens to show what it changed. */
export function ChangeList({ filters, actionsFor }: Props): ReactNode {
  const pages = usePages(["audit", filters], client.audit(filters), { limit: 50 });
  const empty = (
    <Empty icon={History} title="No changes to show">
      The history shows only where you are a sysop. If you have set filters, try wider ones.
    </Empty>
  );
  return (
    <Paged pages={pages} empty={empty}>
      <ol className="changes" aria-label="Changes">
        {pages.items.map((entry) => (
          <Change key={entry.change} entry={entry} about={filters.node} more={actionsFor?.(entry) ?? []} />
        ))}
      </ol>
    </Paged>
  );
}

function Change({
  entry,
  about,
  more,
}: {
  entry: AuditEntry;
  about?: string;
  more: (Entry | false)[];
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { change, position, at, actor, key, job, reason, summary, events, diff } = entry;
  const isIrreversible = events.every(({ type }) => IRREVERSIBLE.test(type));
  const [first] = events;
  const isGone = /^Node(Deleted|Unlinked|Purged)$/.test(first?.type ?? "");
  const node = isGone ? String(first?.data.parent) : (about ?? first?.subject ?? "root");

  const undoings: (Entry | false)[] = [
    !isIrreversible && {
      label: "Undo this change…",
      icon: <Undo2 />,
      run: () => showDialog(<UndoDialog title="Undo this change?" what={{ change }} />),
    },
    job !== undefined && {
      label: "Undo the whole job…",
      run: () => showDialog(<UndoDialog title="Undo the whole job?" what={{ job }} />),
    },
    {
      label: `Undo all by ${actor.displayName} from here on…`,
      run: () => showDialog(<UndoAccountDialog actor={actor} since={entry} />),
    },
  ];
  const browse = (): void => {
    closeDialogs();
    go(nodeAddress(node, { at: position }));
  };

  return (
    <li>
      <div className="row top">
        <button type="button" className="change" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <ChevronRight />
          <Avatar name={actor.displayName} />
          <span className="grow">
            <span className="summary">{summary}</span>
            <span className="muted small">
              {actor.displayName}
              {key && `, ${keyUseInWords(key, ({ displayName }) => displayName)}`} · <When at={at} />
              {reason && <> · “{reason}”</>}
              {isIrreversible && " · Cannot be undone"}
            </span>
          </span>
        </button>
        <MoreMenu
          label={`Actions for change ${change}`}
          groups={[
            undoings,
            more,
            [
              { label: "Browse as it was then", icon: <ClockFading />, run: browse },
              {
                label: "Download a receipt",
                run: () => location.assign(client.urlOf("/receipts", { change })),
              },
            ],
          ]}
        />
      </div>
      {isOpen && (
        <div className="change-details stack">
          <Differences diff={diff} span={{ before: Number(change) - 1, after: position }} />
          <Facts
            of={{
              Change: change,
              Job: job,
              Key: key?.id,
              Events: [...new Set(events.map(({ type }) => type))].join(", "),
            }}
          />
        </div>
      )}
    </li>
  );
}
