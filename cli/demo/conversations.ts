import type { DemoChange } from "./network.ts";
import { ARTS, COMPUTERS, MOVIES } from "./network.ts";
import { picture } from "./pictures.ts";

const LOBBY = `${MOVIES}/Lobby`;

interface DemoPost {
  readonly by: string;
  readonly body: string;
  readonly attachments?: readonly string[];
}

export interface DemoThread {
  readonly board: string;
  readonly subject: string;
  readonly isPinned?: boolean;
  /** Each answers the one before it. */
  readonly posts: readonly DemoPost[];
}

export const THREADS: readonly DemoThread[] = [
  {
    board: `${MOVIES}/Reviews`,
    subject: "How to write a review here",
    isPinned: true,
    posts: [
      {
        by: "movies-host",
        body: "Three things make a review easy to find and safe to read:\n\n1. Name the film and its year in the subject.\n2. Warn of **spoilers** before you give an ending away.\n3. Say what you would see next.",
      },
    ],
  },
  {
    board: "/Help Desk",
    subject: "What is a go word?",
    posts: [
      { by: "member", body: "I keep seeing them in descriptions." },
      {
        by: "movies-sysop",
        body: "A short cut. Type `movies` into the search field, or open [/go/movies](/go/movies), and you are there.",
      },
    ],
  },
  {
    board: `${COMPUTERS}/Modems`,
    subject: "Connects at 2400, then drops the line",
    posts: [
      {
        by: "newcomer",
        body: "The handshake sounds right, and a minute later I get this:\n\n```\nCONNECT 2400\nNO CARRIER\n```\n\nIs it the modem or the line?",
      },
      {
        by: "regular",
        body: "Call waiting, most likely. Make the modem more patient with a gap in the carrier:\n\n```\nATS10=50\n```\n\nThat waits five seconds before it hangs up.",
      },
      { by: "newcomer", body: "An hour without a drop. Thank you, @regular!" },
    ],
  },
  {
    board: `${ARTS}/Music/Now Playing`,
    subject: "Music for silent films",
    posts: [
      {
        by: "regular",
        body: "Piano, organ or a whole orchestra? I have come round to one piano and no amplifier.",
      },
      {
        by: "movies-host",
        body: "We have a piano for the third Friday. @member, you offered to turn pages once.",
      },
    ],
  },
  {
    board: `${MOVIES}/Reviews/Silent Era`,
    subject: "The General (1926)",
    posts: [
      {
        by: "newcomer",
        body: "My first silent film. I expected to admire it, and laughed instead. What should I see next?",
      },
    ],
  },
  {
    board: `${MOVIES}/Reviews`,
    subject: "Metropolis (1927), restored",
    posts: [
      {
        by: "member",
        body: "The recovered scenes make the plot hold together at last. They are scratched, and after five minutes *you stop noticing*.",
      },
      {
        by: "regular",
        body: "> They are scratched\n\nI like that you can tell which they are. I drew a poster for Friday:",
        attachments: [picture("poster")],
      },
      { by: "movies-host", body: "That goes on the door. And hear it with the original score if you can." },
    ],
  },
];

export const CHATTER: readonly DemoChange[] = (
  [
    ["movies-host", "Doors open at eight on Friday."],
    ["member", "Save me a seat near the front."],
    ["newcomer", "Is it all right to come alone?"],
    ["regular", "Most of us do. Look for the poster."],
  ] as const
).map(([by, text]) => ({ by, commands: [{ type: "Say", room: LOBBY, text }] }));
