import { MessagesSquare, SquarePen, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ThreadResource, ViewContext } from "../../../client/index.ts";
import {
  Awaiting,
  Button,
  counted,
  Empty,
  MoreMenu,
  type Pages,
  reaches,
  useKept,
  usePages,
} from "../../kit/index.ts";
import { Composer, type Post } from "./composer.tsx";
import { DeletedThreads } from "./hosting/deleted-threads.tsx";
import { threadActions } from "./hosting/thread-actions.tsx";
import { barTo } from "./posting.ts";
import { type Order, ThreadList } from "./thread-list.tsx";

export function Board(context: ViewContext): ReactNode {
  const { client, node, me } = context;
  const [order, setOrder] = useState<Order>({ sort: "last-post", reverse: false });
  const listing = client.list<ThreadResource>(`/boards/${node.id}/threads`, { ...order });
  const threads = usePages(["threads", order], listing, { limit: 50, keepsOld: true });
  const [post, setPost] = useKept<Post>(`post ${node.id}`);
  const [picked, setPicked] = useState<ReadonlySet<string>>(new Set());
  const [showsDeleted, setShowsDeleted] = useState(false);
  const bar = barTo(me, node);
  const isHost = reaches(node.level, "host");
  const selected = threads.items.filter(({ id }) => picked.has(id));
  const actionsOn = (some: readonly ThreadResource[]) =>
    threadActions(context, some, () => setPicked(new Set()));

  if (showsDeleted && isHost) return <DeletedThreads {...context} onClose={() => setShowsDeleted(false)} />;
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
            <h2 className="grow clip">
              {selected.length > 0 ? `${counted(selected.length, "thread")} selected` : "Threads"}
            </h2>
            {bar ? (
              <span className="muted">{bar}</span>
            ) : (
              <Button icon={SquarePen} onPress={() => setPost({ subject: "", body: "" })}>
                New thread
              </Button>
            )}
            {isHost && (
              <MoreMenu
                label="Actions for the selected threads"
                groups={[
                  ...actionsOn(selected),
                  [{ label: "Show deleted threads", icon: <Trash2 />, run: () => setShowsDeleted(true) }],
                ]}
              />
            )}
          </div>
        )}
      </div>
      {threads.items.length > 0 || order.sort !== "last-post" ? (
        <ThreadList
          {...{ threads, order }}
          maySortByName={me !== null}
          onOrder={setOrder}
          hosting={isHost ? { picked, onPick: setPicked, actionsOn } : undefined}
        />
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
