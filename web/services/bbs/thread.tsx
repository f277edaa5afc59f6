import { useQuery } from "@tanstack/react-query";
import { ArrowLeft, Lock, LockOpen, Pin, PinOff, Reply } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import type { Command, MessageResource, ViewContext } from "../../../client/index.ts";
import {
  Awaiting,
  attempt,
  Button,
  PageBody,
  reaches,
  ShowMore,
  useKept,
  usePages,
} from "../../kit/index.ts";
import { Composer, type Post } from "./composer.tsx";
import { Message, MessageCard } from "./message.tsx";
import { barTo } from "./posting.ts";

/** The thread that the opened message is in. */
export function Thread(context: ViewContext): ReactNode {
  const { client, node, me } = context;
  const boardId = node.parent ?? "";
  const thread = typeof node.properties.thread === "string" ? node.properties.thread : node.id;
  const board = useQuery({ queryKey: ["board", boardId], queryFn: () => client.node(boardId) });
  const listing = client.list<MessageResource>(`/boards/${boardId}/threads/${thread}`);
  const messages = usePages(["messages", boardId, thread], listing, { limit: 50 });
  const [reply, setReply] = useKept<Post>(`reply ${thread}`);
  const { items } = messages;
  useEffect(() => {
    if (!items.some(({ id }) => id === node.id)) messages.more();
  });

  if (!board.data) return <Awaiting query={board} />;
  const [first] = items;
  if (!first) return <Awaiting query={messages} />;
  const opener = first.id === thread ? first : undefined;
  const { pinned, closed } = opener?.properties ?? {};
  const bar = barTo(me, board.data, { isClosed: closed === true });
  const startReply = ({ id, name }: MessageResource): void =>
    setReply({ body: reply?.body ?? "", replyTo: id, subject: /^re:/i.test(name) ? name : `Re: ${name}` });
  const set = (properties: Extract<Command, { type: "SetProperties" }>["properties"]): Promise<void> =>
    attempt(() => client.change({ type: "SetProperties", node: thread, properties }));

  return (
    <PageBody>
      <div className="stack narrow">
        <div className="row wrap">
          <a className="row tight" href={`/n/${boardId}`}>
            <ArrowLeft /> {board.data.name}
          </a>
          {pinned && <span className="badge">Pinned</span>}
          {closed && <span className="badge">Closed</span>}
          <span className="grow" />
          {opener && reaches(opener.level, "host") && (
            <>
              <Button icon={pinned ? PinOff : Pin} onPress={() => set({ pinned: !pinned || null })}>
                {pinned ? "Unpin" : "Pin"}
              </Button>
              <Button icon={closed ? LockOpen : Lock} onPress={() => set({ closed: !closed || null })}>
                {closed ? "Reopen" : "Close thread"}
              </Button>
            </>
          )}
        </div>
        {items.map((message) => (
          <Message
            key={message.id}
            {...{ context, message }}
            isClosed={closed === true}
            answers={items.find(({ id }) => id === message.properties.replyTo)}
            isSought={message.id === node.id && message !== first}
            onReply={bar ? undefined : () => startReply(message)}
          />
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
