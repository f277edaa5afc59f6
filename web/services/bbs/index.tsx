import { ClockFading } from "lucide-react";
import type { ReactNode } from "react";
import type { ViewContext } from "../../../client/index.ts";
import { Empty, reactView } from "../../kit/index.ts";
import { Board } from "./board.tsx";
import { PastMessage, Thread } from "./thread.tsx";
import "./bbs.css";

export const mount = reactView(Bbs, ({ subject = "", type, data }, node) => {
  if (type === "NodeCreated") return data.parent === node.id || data.parent === node.parent;
  // Other events do not say which board their message is on.
  return subject.startsWith(`${node.appId}-`) || type === "AccountErased";
});

function Bbs(context: ViewContext): ReactNode {
  const { node, at } = context;
  if (at === undefined) return node.kind === "board" ? <Board {...context} /> : <Thread {...context} />;
  if (node.kind !== "board") return <PastMessage {...context} />;
  return (
    <Empty icon={ClockFading} title="Threads show only in the present">
      {node.hasChildren ? "Contents lists the messages as they were." : "This board was empty at this time."}
    </Empty>
  );
}
