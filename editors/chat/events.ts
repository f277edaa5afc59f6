import { Type } from "typebox";
import type { EventManifest } from "../editor.ts";
import type { Mute } from "./room-state.ts";

const OfLine = Type.Object({ line: Type.Integer() });
const Until = Type.Unsafe({ type: ["string", "null"], description: "null: until a host lifts it." });
const OfMute = Type.Object({ account: Type.String(), until: Until });

const line: EventManifest["decides"] = ({ data }) => `line ${data.line}`;
const mute: EventManifest["decides"] = ({ data }) => `mute of ${data.account}`;

export const CHAT_EVENTS: Readonly<Record<string, EventManifest>> = {
  LineSaid: {
    description: "A member said something. The words are the content `text`.",
    noun: "line",
    data: OfLine,
    sentence: (_, names) => `Said something in ${names.node}`,
    decides: line,
    inverse: ({ node, data }) => ({ type: "RemoveLine", room: node, line: data.line }),
  },
  LineRemoved: {
    description: "A host removed a line.",
    data: OfLine,
    sentence: ({ data }, names) => `Removed line ${data.line} from ${names.node}`,
    decides: line,
    inverse: ({ node, data }) => ({ type: "RestoreLine", room: node, line: data.line }),
  },
  LineRestored: {
    description: "A host brought a removed line back.",
    data: OfLine,
    sentence: ({ data }, names) => `Restored line ${data.line} to ${names.node}`,
    decides: line,
    inverse: ({ node, data }) => ({ type: "RemoveLine", room: node, line: data.line }),
  },
  Muted: {
    description: "A host muted a member in a room.",
    data: Type.Object({
      ...OfMute.properties,
      replaces: Type.Optional(Type.Object({ until: Until }, { description: "The mute that was in force." })),
    }),
    sentence: ({ data }, names) => `Muted ${names.account(String(data.account))} in ${names.node}`,
    decides: mute,
    inverse: ({ node, data: { account, replaces } }) =>
      replaces
        ? { type: "Mute", room: node, account, until: (replaces as Pick<Mute, "until">).until ?? undefined }
        : { type: "Unmute", room: node, account },
  },
  Unmuted: {
    description: "A host lifted a mute, which was to last `until`.",
    data: OfMute,
    sentence: ({ data }, names) => `Unmuted ${names.account(String(data.account))} in ${names.node}`,
    decides: mute,
    inverse: ({ node, data }) => ({
      type: "Mute",
      room: node,
      account: data.account,
      until: data.until ?? undefined,
    }),
  },
};
