import { MessageCircle, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { LineResource, ViewContext } from "../../../client/index.ts";
import { Avatar, Awaiting, Button, Empty, MoreMenu, reaches, toast, When } from "../../kit/index.ts";
import { type Mute, muteEntry } from "./people.tsx";
import { useTranscript } from "./transcript.ts";

/** A line this soon after the same person's last goes under the same name. */
const RUN_MS = 5 * 60_000;

interface Props {
  readonly context: ViewContext;
  readonly mutes: readonly Mute[];
}

export function Lines({ context, mutes }: Props): ReactNode {
  const { lines, hasEarlier, error, earlier, refetch } = useTranscript(context);
  if (!lines) return <Awaiting query={{ error, refetch }} />;
  return (
    // The box is laid out from the bottom, so it stays there as lines come, and holds still when scrolled up.
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div className="lines" role="log" aria-label="Lines" tabIndex={0}>
      {lines.length === 0 ? (
        <Empty icon={MessageCircle} title="Nobody has said anything yet">
          Lines appear here as they are said.
        </Empty>
      ) : (
        <div>
          {hasEarlier && (
            <div className="show-more">
              <Button onPress={earlier}>Show earlier lines</Button>
            </div>
          )}
          {lines.map((line, index) => (
            <Line key={line.id} {...{ context, mutes, line }} previous={lines[index - 1]} />
          ))}
        </div>
      )}
    </div>
  );
}

function Line({
  context,
  mutes,
  line,
  previous,
}: Props & { line: LineResource; previous?: LineResource }): ReactNode {
  const { client, node } = context;
  const { id, room, author, at, text } = line;
  const goesOn = previous?.author.id === author.id && Date.parse(at) - Date.parse(previous.at) < RUN_MS;

  async function remove(): Promise<void> {
    await client.change({ type: "RemoveLine", room, line: id });
    const run = (): Promise<unknown> => client.change({ type: "RestoreLine", room, line: id });
    toast({ text: "Removed the line.", action: { label: "Undo", run } });
  }

  return (
    <div className={goesOn ? "line" : "line first"}>
      {!goesOn && <Avatar name={author.displayName} />}
      <div>
        {!goesOn && (
          <div>
            <strong>{author.displayName}</strong>{" "}
            <span className="muted small">
              <When at={at} />
            </span>
          </div>
        )}
        {text === null ? (
          <p className="muted">This line has been erased.</p>
        ) : (
          <p className="line-text">{text}</p>
        )}
      </div>
      {reaches(node.level, "host") && (
        <MoreMenu
          label={`Moderate line ${id}`}
          groups={[
            [
              { label: "Remove line", icon: <Trash2 />, danger: true, run: remove },
              muteEntry(context, author, mutes),
            ],
          ]}
        />
      )}
    </div>
  );
}
