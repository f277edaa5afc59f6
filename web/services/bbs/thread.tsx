import { useQuery } from "@tanstack/react-query";
import { Reply } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { MessageResource, NodeResource, ThreadResource, ViewContext } from "../../../client/index.ts";
import { Awaiting, Button, PageBody, ShowMore, useKept, usePages } from "../../kit/index.ts";
import { Composer, type Post } from "./composer.tsx";
import { Message, MessageCard } from "./message.tsx";
import { barTo } from "./posting.ts";
import { ThreadBar } from "./thread-bar.tsx";

const PAGE = 50;

/** The thread that the opened message is in. A long one is shown from that message on. */
export function Thread(context: ViewContext): ReactNode {
  const { client, node } = context;
  const thread = useQuery({
    queryKey: ["thread"],
    queryFn: () => client.get<ThreadResource>(`/threads/${node.id}`),
  });
  const board = useQuery({ queryKey: ["board", node.parent], queryFn: () => client.node(node.parent ?? "") });
  if (!board.data) return <Awaiting query={board} />;
  if (!thread.data) return <Awaiting query={thread} />;
  return <OpenThread key={thread.data.id} context={context} thread={thread.data} board={board.data} />;
}

function OpenThread({
  context,
  thread,
  board,
}: {
  context: ViewContext;
  thread: ThreadResource;
  board: NodeResource;
}): ReactNode {
  const { client, node, me } = context;
  const { id, closed, first } = thread;
  const boardId = board.id;
  const [from] = useState(thread.messages > PAGE && node.id !== first.id ? node.id : undefined);
  const listing = client.list<MessageResource>(`/boards/${boardId}/threads/${id}`, { from });
  const messages = usePages(["messages", boardId, id], listing, { limit: PAGE });
  const [reply, setReply] = useKept<Post>(`reply ${id}`);
  const [splitting, setSplitting] = useState<readonly string[]>();
  const { items } = messages;

  if (items.length === 0) return <Awaiting query={messages} />;
  const bar = barTo(me, board, { isClosed: closed });
  const startReply = ({ id: replyTo, name }: NodeResource): void =>
    setReply({ body: reply?.body ?? "", replyTo, subject: /^re:/i.test(name) ? name : `Re: ${name}` });
  const splitBox = (message: MessageResource, chosen: readonly string[]): ReactNode => (
    <input
      type="checkbox"
      aria-label="Split this message off"
      checked={chosen.includes(message.id)}
      onChange={({ target }) =>
        setSplitting(target.checked ? [...chosen, message.id] : chosen.filter((one) => one !== message.id))
      }
    />
  );

  return (
    <PageBody>
      <div className="stack narrow">
        <ThreadBar {...{ context, thread, board, splitting }} onSplitting={setSplitting} />
        {from && <a href={`/n/${first.id}`}>Show the thread from its beginning</a>}
        {items.map((message) => (
          <Message
            key={message.id}
            {...{ context, message }}
            isClosed={closed}
            answers={items.find((other) => other.id === message.properties.replyTo)}
            isSought={message.id === node.id && message.id !== first.id}
            onReply={bar ? undefined : () => startReply(message)}
          >
            {splitting && message.id !== id && splitBox(message, splitting)}
          </Message>
        ))}
        <ShowMore pages={messages} label="Show later messages" />
        {bar && <p className="muted">{bar}</p>}
        {reply && (
          <Composer
            label="Reply"
            action="Post reply"
            post={reply}
            onChange={setReply}
            onSend={(post) => client.change({ type: "PostMessage", board: boardId, ...post })}
          />
        )}
        {!reply && !bar && (
          <div>
            <Button look="primary" icon={Reply} onPress={() => startReply(first)}>
              Reply to thread
            </Button>
          </div>
        )}
      </div>
    </PageBody>
  );
}

/** Threads are a view of the present, so in the past a message stands alone. */
export function PastMessage(context: ViewContext): ReactNode {
  const { client, node, at } = context;
  const body = useQuery({
    queryKey: ["body", at],
    queryFn: async () => (node.content?.body ? (await client.content(node.id, { at })).text() : null),
  });
  if (body.data === undefined) return <Awaiting query={body} />;
  return (
    <PageBody>
      <div className="narrow">
        <MessageCard context={context} message={{ ...node, body: body.data }} />
      </div>
    </PageBody>
  );
}
