import { ClockFading } from "lucide-react";
import type { ReactNode } from "react";
import type { ViewContext } from "../../../client/index.ts";
import { Empty, reactView, textOf } from "../../kit/index.ts";
import { Lines } from "./lines.tsx";
import { People, useMutes } from "./people.tsx";
import { SayBox } from "./say-box.tsx";
import "./chat.css";

// New lines are not among these: they are added to those at hand, which need not be fetched again.
export const mount = reactView(
  Room,
  ({ type, subject }, room) => (subject === room.id && type !== "LineSaid") || type === "AccountErased",
);

function Room(context: ViewContext): ReactNode {
  if (context.at === undefined) return <LiveRoom {...context} />;
  return (
    <Empty icon={ClockFading} title="A room's lines show only in the present">
      Go back to now, and scroll up to read what was said.
    </Empty>
  );
}

function LiveRoom(context: ViewContext): ReactNode {
  const mutes = useMutes(context);
  const topic = textOf(context.node.properties.topic);
  return (
    <div className="room">
      <div className="room-talk">
        {topic && (
          <p className="room-topic">
            <span className="muted">Topic:</span> {topic}
          </p>
        )}
        <Lines context={context} mutes={mutes} />
        <SayBox context={context} mutes={mutes} />
      </div>
      <People context={context} mutes={mutes} />
    </div>
  );
}
