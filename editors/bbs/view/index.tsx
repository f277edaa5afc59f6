import type { ReactNode } from "react";
import type { ViewContext } from "../../../api/client/index.ts";
import { reactView } from "../../kit/view/index.ts";
import { Board } from "./board.tsx";
import { PastMessage, Thread } from "./thread.tsx";
import "./bbs.css";

export const mount = reactView(Bbs, ({ subject = "", type, data }, node) => {
  if (type === "NodeCreated") return data.parent === node.id || data.parent === node.parent;
  // Other events do not say which board their message is on.
  return subject.startsWith(`${node.appId}-`) || type === "AccountErased";
});

function Bbs(context: ViewContext): ReactNode {
  if (context.node.kind === "board") return <Board {...context} />;
  return context.at === undefined ? <Thread {...context} /> : <PastMessage {...context} />;
}
