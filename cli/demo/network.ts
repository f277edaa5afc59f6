import type { Command } from "../../commands/decision.ts";
import { picture } from "./pictures.ts";

export const ROLES = [
  { login: "movies-sysop", displayName: "Movies Sysop", role: "sysop of Movies" },
  { login: "movies-host", displayName: "Movies Host", role: "moderates Movies" },
  { login: "member", displayName: "Demo Member", role: "reads, posts and chats" },
  { login: "regular", displayName: "Regular", role: "a member who answers everybody" },
  { login: "newcomer", displayName: "Newcomer", role: "a member with questions" },
];

export const ARTS = "/Categories/Arts and Entertainment";
export const MOVIES = `${ARTS}/Movies`;
export const COMPUTERS = "/Categories/Computers and Software";

const WELCOME = `Welcome to the network. Everything here is kept by its members and their sysops.

- Browse **Categories** for boards, chat rooms and downloads.
- Type a go word, such as \`movies\`, to jump straight to a place.
- Ask at the **Help Desk** if you are stuck.
`;

const GUIDE = `New here? Start with these.

## House rules

1. Put **spoiler** in the subject if you give an ending away.
2. Argue about the film, not the person.
3. Reviews go on the Reviews board; small talk belongs in the Lobby.

## This month's screenings

| Day | Film | Year |
| --- | --- | --- |
| First Friday | Metropolis | 1927 |
| Third Friday | The General | 1926 |

## Latest reviews

{{embed ${MOVIES}/Reviews limit=5}}
`;

function create(
  kind: string,
  path: string,
  description: string,
  more: Record<string, unknown> = {},
): Command {
  const cut = path.lastIndexOf("/");
  const { body, ...properties } = more;
  return {
    type: "CreateNode",
    parent: path.slice(0, cut) || "/",
    kind,
    name: path.slice(cut + 1),
    properties: { description, ...properties },
    body,
  };
}

export interface DemoChange {
  /** The login that sends it. */
  readonly by: string;
  readonly reason?: string;
  readonly commands: readonly Command[];
}

/** The demo's places and rights. What is said in them is in conversations.ts. */
export const NETWORK: readonly DemoChange[] = [
  {
    by: "admin",
    reason: "Lay out the network",
    commands: [
      {
        type: "SetProperties",
        node: "/",
        properties: {
          siteName: "The Example Network",
          description: "Boards, rooms and pages, kept by their members",
          colour: "#5a3e9e",
          publicProof: true,
          welcome:
            "**Glad you dialled in.** Read the [welcome page](/go/welcome), see what is on in [Movies](/go/movies), or ask at the [Help Desk](/go/help).",
        },
      },
      { type: "SetLogo", content: picture("logo") },
      create("page", "/Welcome", "What this network is, and where to start", {
        body: WELCOME,
        goWord: "welcome",
      }),
      create("folder", "/Categories", "Everything on the network, by subject"),
      create("folder", ARTS, "Film, music and books"),
      create("folder", MOVIES, "For people who stay for the credits", {
        goWord: "movies",
        topics: ["film", "reviews"],
        language: "en",
      }),
      create("folder", `${ARTS}/Music`, "From plainchant to chiptunes"),
      create("board", `${ARTS}/Music/Now Playing`, "What is on your turntable?"),
      create("folder", COMPUTERS, "Hardware, software and getting them to agree"),
      create("board", `${COMPUTERS}/Modems`, "Init strings and line noise"),
      create("download", `${COMPUTERS}/modem-codes.txt`, "The commands that every modem knows", {
        body: "ATZ  reset\nATDT dial\nATH  hang up\n",
      }),
      create("folder", "/Categories/Science and Nature", "Look up, look closer"),
      create("room", "/Categories/Science and Nature/Observatory", "Open on clear nights"),
      create("board", "/Help Desk", "Questions about the network itself", { goWord: "help" }),
      { type: "Grant", node: "/", group: "everyone", level: "observer" },
    ],
  },
  {
    by: "admin",
    reason: "A place for sysops to talk among themselves",
    commands: [
      { type: "CreateGroup", name: "staff" },
      { type: "AddMember", group: "staff", account: "movies-sysop" },
      create("folder", "/Staff Room", "For sysops only"),
      create("board", "/Staff Room/Planning", "What we are working on"),
      { type: "Delegate", node: "/Staff Room", group: "staff", level: "user", private: true },
    ],
  },
  {
    by: "admin",
    reason: "Movies gets its own sysop",
    commands: [
      { type: "Delegate", node: MOVIES, account: "movies-sysop", level: "sysop" },
      { type: "Delegate", node: MOVIES, account: "movies-host", level: "host" },
    ],
  },
  {
    by: "movies-sysop",
    reason: "Open the area",
    commands: [
      create("page", `${MOVIES}/Visitor's Guide`, "House rules and screenings", { body: GUIDE }),
      create("board", `${MOVIES}/Reviews`, "Seen something? Tell us"),
      create("board", `${MOVIES}/Reviews/Silent Era`, "Before 1930"),
      create("room", `${MOVIES}/Lobby`, "Talk before and after the show", {
        topic: "What should we screen next?",
      }),
      { type: "LinkNode", node: "/Help Desk", parent: MOVIES },
    ],
  },
  {
    by: "regular",
    commands: [
      {
        type: "SetProfile",
        account: "regular",
        about: "Here most evenings. Ask me about projectors or modems.",
        picture: picture("portrait"),
      },
    ],
  },
];
