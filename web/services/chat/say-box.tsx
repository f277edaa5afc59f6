import { SendHorizontal } from "lucide-react";
import { type ReactNode, type SubmitEvent, useRef, useState } from "react";
import type { ViewContext } from "../../../client/index.ts";
import { Button, messageOf, Notice, reaches, until } from "../../kit/index.ts";
import type { Mute } from "./people.tsx";

export function SayBox({ context, mutes }: { context: ViewContext; mutes: readonly Mute[] }): ReactNode {
  const { client, node, me } = context;
  const [text, setText] = useState("");
  const [refusal, setRefusal] = useState<string>();
  const sending = useRef(Promise.resolve());

  /** The box is free again at once. Lines go out in order, and one that is refused comes back into it. */
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (text.trim() === "") return;
    setText("");
    setRefusal(undefined);
    sending.current = sending.current.then(async () => {
      try {
        await client.change({ type: "Say", room: node.id, text });
      } catch (error) {
        setRefusal(messageOf(error));
        setText((typed) => `${text} ${typed}`.trim());
      }
    });
  }

  if (!reaches(node.level, "user") || !me) {
    return (
      <p className="say-box muted">{me ? "You can listen here, but not speak." : "Sign in to take part."}</p>
    );
  }
  const mute = mutes.find(({ account }) => account.id === me.id);
  const trouble = mute ? `A host has muted you here${mute.until ? ` ${until(mute.until)}` : ""}.` : refusal;
  return (
    <form className="say-box stack tight" onSubmit={onSubmit}>
      {trouble && <Notice tone="danger">{trouble}</Notice>}
      <div className="row">
        <input
          className="grow"
          aria-label="Say something"
          placeholder="Say something"
          autoComplete="off"
          enterKeyHint="send"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Button look="primary" type="submit" icon={SendHorizontal}>
          Say
        </Button>
      </div>
    </form>
  );
}
