import { useVirtualizer } from "@tanstack/react-virtual";
import { Lock, MessageSquare, MessagesSquare, Pin, SquarePen } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { ThreadResource, ViewContext } from "../../../client/index.ts";
import {
  Avatar,
  Awaiting,
  Button,
  counted,
  Empty,
  type Pages,
  useKept,
  usePages,
  When,
} from "../../kit/index.ts";
import { Composer, type Post } from "./composer.tsx";
import { authorOf, barTo, subjectOf } from "./posting.ts";

const LINE = 54;

export function Board({ client, node, me }: ViewContext): ReactNode {
  const threads = usePages(["threads"], client.list<ThreadResource>(`/boards/${node.id}/threads`), {
    limit: 50,
  });
  const [post, setPost] = useKept<Post>(`post ${node.id}`);
  const bar = barTo(me, node);
  return (
    <>
      <div className="board-head">
        {post && !bar ? (
          <Composer
            label="New thread"
            action="Post"
            post={post}
            onChange={setPost}
            onSend={({ subject, body }) =>
              client.change({ type: "PostMessage", board: node.id, subject, body })
            }
          />
        ) : (
          <div className="row">
            <h2 className="grow">Threads</h2>
            {bar ? (
              <span className="muted">{bar}</span>
            ) : (
              <Button icon={SquarePen} onPress={() => setPost({ subject: "", body: "" })}>
                New thread
              </Button>
            )}
          </div>
        )}
      </div>
      {threads.items.length > 0 ? (
        <Threads threads={threads} />
      ) : (
        <NoThreads threads={threads} mayPost={!bar} />
      )}
    </>
  );
}

function NoThreads({ threads, mayPost }: { threads: Pages<ThreadResource>; mayPost: boolean }): ReactNode {
  if (threads.isPending || threads.error) return <Awaiting query={threads} />;
  return (
    <Empty icon={MessagesSquare} title="No threads yet">
      {mayPost ? "Start the first one with New thread." : "New ones will appear here as they are posted."}
    </Empty>
  );
}

/** Only the threads in view are drawn, and more are fetched as the end comes near. */
function Threads({ threads }: { threads: Pages<ThreadResource> }): ReactNode {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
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
  return (
    <div ref={setScroller} className="threads">
      <ol aria-label="Threads" style={{ height: list.getTotalSize() }}>
        {drawn.map(({ index, start }) => {
          const { id, first, messages, pinned, closed, lastPostAt } = items[index] as ThreadResource;
          return (
            <li key={id} style={{ top: start, height: LINE }}>
              <a href={`/n/${first.id}`}>
                <Avatar name={authorOf(first)} />
                <span className="grow">
                  <span className="row">
                    {pinned && <Pin role="img" aria-label="Pinned" className="accent" />}
                    <strong className="clip">{subjectOf(first)}</strong>
                    {closed && <Lock role="img" aria-label="Closed" className="muted" />}
                  </span>
                  <span className="clip muted small">
                    {authorOf(first)} · Last post: <When at={lastPostAt} />
                  </span>
                </span>
                <span className="row tight muted" role="img" aria-label={counted(messages, "message")}>
                  <MessageSquare /> {messages.toLocaleString()}
                </span>
              </a>
            </li>
          );
        })}
      </ol>
    </div>
  );
}
