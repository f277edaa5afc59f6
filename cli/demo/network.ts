import type { Command } from "../../commands/decision.ts";

export const ROLES = [
  { login: "movies-sysop", displayName: "Movies Sysop", role: "sysop of Movies" },
  { login: "movies-host", displayName: "Movies Host", role: "moderates Movies" },
  { login: "member", displayName: "Demo Member", role: "reads, posts and chats" },
];

const ARTS = "/Categories/Arts and Entertainment";
const MOVIES = `${ARTS}/Movies`;
const COMPUTERS = "/Categories/Computers and Software";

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

function post(board: string, subject: string, body: string, more: Partial<Command> = {}): Command {
  return { type: "PostMessage", board, subject, body, ...more };
}

/** The demo as a series of changes, each with the login that sends it. */
export const NETWORK: readonly { by: string; reason?: string; commands: Command[] }[] = [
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
        },
      },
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
    by: "movies-host",
    commands: [
      post(
        `${MOVIES}/Reviews`,
        "How to write a review here",
        "Name the film and its year in the subject, and warn of spoilers.",
        { ref: "rules" },
      ),
      { type: "SetProperties", node: "$rules", properties: { pinned: true } },
      { type: "Say", room: `${MOVIES}/Lobby`, text: "Doors open at eight on Friday." },
    ],
  },
  {
    by: "member",
    commands: [
      post(
        `${MOVIES}/Reviews`,
        "Metropolis (1927), restored",
        "The recovered scenes make the plot hold together at last.",
        { ref: "review" },
      ),
      post(
        `${MOVIES}/Reviews`,
        "Re: Metropolis (1927), restored",
        "And hear it with the original score if you can.",
        { replyTo: "$review" },
      ),
      post("/Help Desk", "What is a go word?", "I keep seeing them in descriptions."),
      { type: "Say", room: `${MOVIES}/Lobby`, text: "Save me a seat near the front." },
    ],
  },
];
