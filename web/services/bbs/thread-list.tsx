import { useVirtualizer } from "@tanstack/react-virtual";
import { ArrowDown, ArrowUp, Lock, Pin } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ThreadResource } from "../../../client/index.ts";
import { Avatar, Awaiting, type Groups, MoreMenu, type Pages, When } from "../../kit/index.ts";
import { authorOf, subjectOf } from "./posting.ts";

const LINE = 48;
const COLUMNS = {
  subject: "Subject",
  author: "Author",
  replies: "Replies",
  "last-post": "Last post",
} as const;

export interface Order {
  readonly sort: keyof typeof COLUMNS;
  readonly reverse: boolean;
}

interface Hosting {
  readonly picked: ReadonlySet<string>;
  onPick(picked: ReadonlySet<string>): void;
  actionsOn(threads: readonly ThreadResource[]): Groups;
}

interface Props {
  readonly threads: Pages<ThreadResource>;
  readonly order: Order;
  readonly maySortByName: boolean;
  readonly hosting?: Hosting;
  onOrder(order: Order): void;
}

/** Only the threads in view are drawn, and more are fetched as the end comes near. */
export function ThreadList({ threads, hosting, ...heading }: Props): ReactNode {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const anchor = useRef(0);
  const { items } = threads;
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller,
    estimateSize: () => LINE,
    overscan: 6,
  });
  const drawn = list.getVirtualItems();
  useEffect(() => {
    if (drawn.at(-1)?.index === items.length - 1) threads.more();
  });

  /** With Shift, all from the thread that was clicked before to this one. */
  function pick({ picked, onPick }: Hosting, index: number, isRange: boolean): void {
    const from = isRange ? anchor.current : index;
    const ids = items.slice(Math.min(from, index), Math.max(from, index) + 1).map(({ id }) => id);
    const isPicked = picked.has(items[index]?.id ?? "");
    onPick(new Set(isPicked ? [...picked].filter((id) => !ids.includes(id)) : [...picked, ...ids]));
    anchor.current = index;
  }

  return (
    <div ref={setScroller} className="threads" data-hosting={hosting && ""}>
      <Headings {...heading} />
      {threads.error && <Awaiting query={threads} />}
      <ol aria-label="Threads" style={{ height: list.getTotalSize() }}>
        {drawn.map(({ index, start }) => {
          const thread = items[index] as ThreadResource;
          const subject = subjectOf({ name: thread.subject });
          const isPicked = hosting?.picked.has(thread.id) ?? false;
          return (
            <li
              key={thread.id}
              className="thread-row"
              data-picked={isPicked || undefined}
              style={{ top: start, height: LINE }}
            >
              {hosting && (
                <input
                  type="checkbox"
                  aria-label={`Select ${subject}`}
                  checked={isPicked}
                  onChange={({ nativeEvent }) => pick(hosting, index, (nativeEvent as MouseEvent).shiftKey)}
                />
              )}
              <Cells thread={thread} subject={subject} />
              {hosting && (
                <MoreMenu
                  label={`Actions for ${subject}`}
                  groups={hosting.actionsOn(
                    isPicked ? items.filter(({ id }) => hosting.picked.has(id)) : [thread],
                  )}
                />
              )}
            </li>
          );
        })}
      </ol>
    </div>
  );
}

function Headings({ order, maySortByName, onOrder }: Omit<Props, "threads" | "hosting">): ReactNode {
  return (
    <div className="thread-row headings">
      {(Object.keys(COLUMNS) as Order["sort"][]).map((sort) => {
        const isByName = sort === "subject" || sort === "author";
        const isChosen = sort === order.sort;
        const rises = isByName !== order.reverse;
        return (
          <button
            key={sort}
            type="button"
            className={`row tight by-${sort}`}
            aria-label={`Sort by ${COLUMNS[sort].toLowerCase()}${isChosen ? `, now ${rises ? "ascending" : "descending"}` : ""}`}
            disabled={isByName && !maySortByName}
            onClick={() => onOrder({ sort, reverse: isChosen && !order.reverse })}
          >
            {COLUMNS[sort]} {isChosen && (rises ? <ArrowUp /> : <ArrowDown />)}
          </button>
        );
      })}
    </div>
  );
}

function Cells({ thread, subject }: { thread: ThreadResource; subject: string }): ReactNode {
  const { first, messages, pinned, closed, lastPostAt, lastPostBy } = thread;
  return (
    <>
      <a className="row by-subject" href={`/n/${first.id}`}>
        {pinned && <Pin role="img" aria-label="Pinned" className="accent" />}
        <strong className="clip" dir="auto">
          {subject}
        </strong>
        {closed && <Lock role="img" aria-label="Closed" className="muted" />}
      </a>
      <span className="row by-author">
        <Avatar name={authorOf(first)} />
        <bdi className="clip">{authorOf(first)}</bdi>
      </span>
      <span className="by-replies">
        {(messages - 1).toLocaleString()}
        <span className="unseen"> replies</span>
      </span>
      <span className="by-last-post small">
        <span className="clip">
          <When at={lastPostAt} />
        </span>
        <bdi className="clip muted">{lastPostBy}</bdi>
      </span>
    </>
  );
}
