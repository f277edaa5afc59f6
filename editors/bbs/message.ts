import { Type } from "typebox";
import type { Action, KindManifest } from "../editor.ts";
import { renderMessage } from "./render-message.ts";

/** Pinning and closing are properties of a thread's first message, which a host may set. */
function threadSwitch(name: string, label: string, property: string, on: boolean): Action {
  return {
    name,
    label,
    level: "host",
    command({ id, properties }) {
      const applies = properties.thread === undefined && (properties[property] === true) !== on;
      return applies
        ? { type: "SetProperties", node: id, properties: { [property]: on || null } }
        : undefined;
    },
  };
}

export const message: KindManifest = {
  name: "message",
  label: "Message",
  icon: "mail",
  defaultName: "",
  shape: "leaf",
  parents: ["board"],
  naming: "subject",
  body: { type: "text", mediaType: "text/plain" },
  madeBy: "PostMessage",
  opensView: true,
  render: renderMessage,
  answers: ["replyTo", "thread"],
  housekeeping: ["pinned", "closed"],
  pages: [
    {
      id: "general",
      title: "General",
      properties: {
        pinned: {
          schema: Type.Boolean({ title: "Pinned", description: "Keeps the thread on top." }),
          write: "host",
        },
        closed: {
          schema: Type.Boolean({ title: "Closed", description: "Only hosts may reply or edit." }),
          write: "host",
        },
        replyTo: { schema: Type.String({ title: "In reply to" }), write: null },
        thread: { schema: Type.String({ title: "Thread" }), write: null },
        date: {
          schema: Type.String({
            title: "Written",
            description: "For an imported message.",
            format: "date-time",
          }),
          write: null,
        },
      },
    },
  ],
  actions: [
    threadSwitch("pin", "Pin thread", "pinned", true),
    threadSwitch("unpin", "Unpin thread", "pinned", false),
    threadSwitch("close", "Close thread", "closed", true),
    threadSwitch("reopen", "Reopen thread", "closed", false),
  ],
};
