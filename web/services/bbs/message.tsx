import { Paperclip, Pencil, Reply, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { MessageResource, NodeResource, ViewContext } from "../../../client/index.ts";
import { writtenAt } from "../../../domain/threads/written-at.ts";
import {
  Avatar,
  FormDialog,
  IconButton,
  MoreMenu,
  ReasonField,
  reaches,
  showDialog,
  sizeOf,
  When,
} from "../../kit/index.ts";
import { Prose } from "../page/prose.tsx";
import { Composer, type Post } from "./composer.tsx";
import { authorOf, subjectOf } from "./posting.ts";

interface CardProps {
  readonly context: ViewContext;
  readonly message: MessageResource;
  /** The message that it replies to. */
  readonly answers?: MessageResource;
  /** Whether it is the one that was opened, which is scrolled to. */
  readonly isSought?: boolean;
  readonly children?: ReactNode;
}

/** Differs once a message has been reworded, but not when it is only pinned or closed. */
function wordingOf({ name, content }: NodeResource): string {
  return `${content?.body?.id} ${name}`;
}

/** A message of a thread, with what the caller may do to it. */
export function Message({
  onReply,
  isClosed,
  ...card
}: CardProps & { isClosed: boolean; onReply?(): void }): ReactNode {
  const { context, message } = card;
  const { client, me } = context;
  const [edit, setEdit] = useState<Post>();
  const [basedOn, setBasedOn] = useState("");
  const [isOvertaken, setOvertaken] = useState(false);
  const writerId = message.author === undefined ? message.createdBy : message.authorId;
  const isOwn = me !== null && writerId === me.id && reaches(message.level, "user");
  const mayEdit = isOwn || reaches(message.level, "sysop");

  function beginEdit(): void {
    setBasedOn(wordingOf(message));
    setOvertaken(false);
    setEdit({ subject: message.name, body: message.body ?? "" });
  }

  async function save({ subject, body }: Post): Promise<void> {
    const now = await client.node(message.id);
    if (wordingOf(now) !== basedOn) {
      setBasedOn(wordingOf(now));
      setOvertaken(true);
      throw new Error("Somebody else has changed this message, as shown above. Save again to replace that.");
    }
    await client.change([
      { type: "RenameNode", node: message.id, name: subject, expectedVersion: now.version },
      { type: "SetContent", node: message.id, body },
    ]);
  }

  async function remove(reason?: string): Promise<void> {
    await client.change({ type: "DeleteNode", node: message.id }, { reason });
    if (message.id === context.node.id && message.parent) context.open(message.parent);
  }

  if (edit) {
    return (
      <>
        {isOvertaken && <MessageCard {...card} />}
        <Composer label="Edit message" action="Save" post={edit} onChange={setEdit} onSend={save} />
      </>
    );
  }
  const confirm = (
    <FormDialog title="Delete this message?" action="Delete" danger onSubmit={({ reason }) => remove(reason)}>
      <p>
        “{subjectOf(message)}” by {authorOf(message)} goes to the trash. The replies to it stay.
      </p>
      <ReasonField />
    </FormDialog>
  );
  const entries = [
    ...(isClosed && !reaches(message.level, "host")
      ? []
      : [{ label: "Edit", icon: <Pencil />, run: beginEdit }]),
    { label: "Delete…", icon: <Trash2 />, danger: true, run: () => showDialog(confirm) },
  ];
  return (
    <MessageCard {...card}>
      {card.children}
      {onReply && <IconButton icon={<Reply />} label="Reply" onPress={onReply} />}
      <MoreMenu label="Actions for this message" groups={mayEdit ? [entries] : []} />
    </MessageCard>
  );
}

export function MessageCard({
  context: { client, at },
  message,
  answers,
  isSought,
  children,
}: CardProps): ReactNode {
  const attachments = Object.entries(message.content ?? {}).filter(([slot]) => slot !== "body");
  return (
    <article
      className="card message"
      aria-label={subjectOf(message)}
      aria-current={isSought || undefined}
      ref={isSought ? show : undefined}
    >
      <div className="row">
        <Avatar name={authorOf(message)} />
        <div className="grow">
          <strong>{authorOf(message)}</strong>{" "}
          <span className="muted small">
            {answers && `to ${authorOf(answers)} · `}
            <When at={writtenAt(message)} />
          </span>
          <div className="muted small clip">{subjectOf(message)}</div>
        </div>
        {children}
      </div>
      {message.body === null ? (
        <p className="muted">This text has been erased.</p>
      ) : message.content?.body?.mediaType === "text/markdown" ? (
        <Prose source={message.body} flavour="post" />
      ) : (
        <p className="message-body" dir="auto">
          {message.body}
        </p>
      )}
      {attachments.length > 0 && (
        <div className="row wrap">
          {attachments.map(([slot, { fileName = slot, size }]) => (
            <a
              key={slot}
              className="button plain"
              href={client.urlOf(`/nodes/${message.id}/content`, { slot, at })}
              download={fileName}
            >
              <Paperclip /> {fileName} <span className="muted">{sizeOf(size)}</span>
            </a>
          ))}
        </div>
      )}
    </article>
  );
}

function show(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
